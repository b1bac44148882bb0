import { DEFAULTS as UPSTREAM_DEFAULTS } from 'upstream';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DEFAULTS, nodeResolve } from 'rollup-plugin-fast-resolve';
import { answerTo, build, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test.each([
  [{ externals: ['a'] }, '`externals` takes a boolean or an object'],
  [{ externals: { emit: 'full' } }, "`externals.emit` takes 'as-written', 'complete' or 'absolute'"],
  [{ externals: { includes: [] } }, '`externals` has no field `includes`'],
  [{ packages: { a: true } }, "`packages['a']` takes an object"],
  [{ packages: { a: { as: 'module' } } }, "`packages['a'].as` takes 'import' or 'require'"],
  [{ fallback: { a: true } }, "`fallback['a']` takes a specifier or false"],
  [{ unresolved: true }, "`unresolved` takes 'warn' or 'error'"],
  [{ fs: {} }, '`fs` takes a file system with']
])('%j throws at once', (options, message) => expect(() => nodeResolve(options)).toThrow(message));

afterEach(() => vi.unstubAllEnvs());

describe('the surface', () => {
  test("DEFAULTS equals upstream's and is deeply frozen", () => {
    expect(DEFAULTS).toEqual(UPSTREAM_DEFAULTS);
    expect([DEFAULTS, ...Object.values(DEFAULTS)].every(Object.isFrozen)).toBe(true);
  });

  test("the caller's options are left alone", async () => {
    plantApp(installed('dep', {}));
    const lists = { mainFields: Object.freeze(['main']), exportConditions: Object.freeze(['node']) };
    const { error } = await build([nodeResolve(Object.freeze({ ...lists, browser: true }))]);
    expect(error).toBeUndefined();
  });

  test('undefined means unset', async () => {
    plantApp(installed('dep', { exports: { './f/': './' } }, ['a.mjs']));
    const names = [...Object.keys(DEFAULTS), 'mainFields', 'jail', 'rootDir', 'exportConditions', 'browser'];
    expect(await resolves('dep/f/a', Object.fromEntries(names.map((name) => [name, undefined])))).toBe(
      'node_modules/dep/a.mjs'
    );
  });
});

describe('each option', () => {
  test.each([
    [undefined, undefined, 'p.js'],
    ['production', undefined, 'p.js'],
    ['test', undefined, 'd.js'],
    ['test', ['production'], 'p.js'],
    ['production', ['development'], 'd.js']
  ])('NODE_ENV %s with exportConditions %s gives %s', async (environment, exportConditions, file) => {
    plantApp(
      installed('dep', { exports: { development: './d.js', production: './p.js' } }, ['d.js', 'p.js'])
    );
    vi.stubEnv('NODE_ENV', environment);
    expect(await resolves('dep', { exportConditions })).toBe(`node_modules/dep/${file}`);
  });

  test.each([
    [{}, 'm.js'],
    [{ browser: true }, 'b.js'],
    [{ mainFields: ['main', 'module'] }, 'c.js'],
    [{ mainFields: ['module', 'browser'], browser: true }, 'm.js'],
    [{ mainFields: [], browser: true }, 'b.js']
  ])('%j picks the entry %s', async (options, file) => {
    plantApp(installed('dep', { browser: 'b.js', module: 'm.js', main: 'c.js' }, ['b.js', 'm.js', 'c.js']));
    expect(await resolves('dep', options)).toBe(`node_modules/dep/${file}`);
  });

  test.each([
    [{}, 'external:events', ['PREFER_BUILTINS']],
    [{ preferBuiltins: true }, 'external:events', []],
    [{ preferBuiltins: false }, 'node_modules/events/index.js', []],
    [{ preferBuiltins: undefined }, 'node_modules/events/index.js', []],
    [{ preferBuiltins: (name) => name !== 'events' }, 'node_modules/events/index.js', []],
    [{ preferBuiltins: () => true }, 'external:events', []]
  ])('%o on an installed built-in', async (options, result, codes) => {
    plantApp(installed('events', {}));
    const answer = await answerTo('events', options);
    expect([answer.result, answer.warnings.map(({ pluginCode }) => pluginCode)]).toEqual([result, codes]);
  });

  test('extensions are tried in order', async () => {
    plantApp({ 'src/a.vue': '', 'src/a.js': '' });
    expect(await resolves('./a', { extensions: ['.vue', '.js'] })).toBe('src/a.vue');
  });

  test('customResolveOptions.moduleDirectory works, with a warning', async () => {
    plantApp({
      'src/main.js': "export { default } from 'dep';",
      ...installed('dep', {}, undefined, 'vendor')
    });
    const { code, warnings } = await build([
      nodeResolve({ customResolveOptions: { moduleDirectory: 'vendor' } })
    ]);
    expect(code).toContain('dep/index.js');
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/deprecated.*moduleDirectories/)
    ]);
  });
});

describe('bad options', () => {
  test.each(
    'preserveSymlinks basedir package extensions includeCoreModules readFile isFile isDirectory realpath packageFilter pathFilter paths packageIterator'.split(
      ' '
    )
  )('customResolveOptions.%s throws', (name) =>
    expect(() => nodeResolve({ customResolveOptions: { [name]: true } })).toThrow(
      `customResolveOptions.${name}`
    )
  );

  test.each([
    [{ mainFields: [] }, '`mainFields` is empty'],
    [{ moduleDirectories: ['a/b'] }, 'must only contain directory names'],
    [{ moduleDirectories: 'vendor' }, '`moduleDirectories` takes an array'],
    [{ resolveOnly: 'dep' }, '`resolveOnly` takes an array'],
    [{ dedupe: true }, '`dedupe` takes an array'],
    [{ extensions: 5 }, '`extensions` takes an array'],
    [{ jail: ['a'] }, '`jail` takes a path'],
    [{ rootDir: 1 }, '`rootDir` takes a path'],
    [{ duplicates: true }, "`duplicates` takes 'ignore', 'warn' or 'error'"],
    [{ trace: [1] }, '`trace` takes a boolean'],
    [{ tsconfig: {} }, '`tsconfig` takes a boolean or a path']
  ])('%j throws at once', (options, message) => expect(() => nodeResolve(options)).toThrow(message));

  test.each([
    { dedupe: 'dep' },
    { extensions: '.js' },
    { jail: null },
    { browser: 1 },
    { mainFields: [false, 'main'] }
  ])('%j works, as it does upstream', async (options) => {
    plantApp(installed('dep', {}));
    expect(await resolves('dep', options)).toBe('node_modules/dep/index.js');
  });

  test.each([
    [{ extension: [] }, 'UNKNOWN_OPTION', 'Did you mean `extensions`?'],
    [{ preferBuiltIns: true }, 'UNKNOWN_OPTION', '`preferBuiltins`'],
    [{ conditions: [] }, 'UNKNOWN_OPTION', '`exportConditions`'],
    [{ jsnext: true }, 'RETIRED_OPTION', '`mainFields`'],
    [{ only: ['x'] }, 'RETIRED_OPTION', '`resolveOnly`']
  ])('%j gets advice and no warning', async (options, pluginCode, text) => {
    plantApp({ 'src/main.js': "export { default } from 'dep';", ...installed('dep', {}) });
    const { infos, warnings } = await build([nodeResolve(options)]);
    expect(infos).toMatchObject([{ pluginCode, message: expect.stringContaining(text) }]);
    expect(warnings).toEqual([]);
  });
});
