import { execFileSync } from 'node:child_process';
import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import { memfs } from 'memfs';
import nodeExternals from 'rollup-plugin-node-externals';
import { Union } from 'unionfs';
import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from '../../dist/index.js';
import { answerTo, build, evaluate, resolves } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

const importsOf = (...specifiers) => specifiers.map((specifier) => `import '${specifier}';`).join('');
const stepsOf = (options, specifier) =>
  createResolver(options).explain(specifier, 'src/main.js').steps.join('\n');

describe('externals', () => {
  const files = {
    'package.json': {
      name: 'app',
      dependencies: { old: '1', events: '1' },
      peerDependencies: { '@s/absent': '1' },
      optionalDependencies: { mapped: '1' },
      devDependencies: { tool: '1' },
      imports: { '#get': 'old/get' }
    },
    ...installed(
      'old',
      {},
      {
        'index.js': '',
        'get.js': '',
        'fp/index.js': '',
        'dual/package.json': { main: 'c.js', module: 'm.js' },
        'dual/c.js': '',
        'dual/m.js': ''
      }
    ),
    ...installed('mapped', { exports: { './x': './index.js' } }, { 'index.js': '' }),
    ...installed('tool', {}, { 'index.js': "import 'old/fp';" }),
    ...installed('events', {})
  };
  async function leftOut(externals, specifiers, others = []) {
    const at = plantApp({ ...files, 'src/main.js': importsOf(...specifiers) });
    const { chunks, warnings, infos } = await build([
      ...others.map((create) => create(at)),
      nodeResolve({ externals })
    ]);
    expect([...infos, ...warnings.filter(({ code }) => code !== 'EMPTY_BUNDLE')]).toEqual([]);
    return chunks[0].imports.map(at.strip);
  }

  test('`true` leaves out what rollup-plugin-node-externals does', async () => {
    const specifiers = ['old', 'old/get', '@s/absent/x', 'mapped/x', 'tool'];
    const ours = await leftOut(true, specifiers);
    expect(ours).toEqual(['old', 'old/get', '@s/absent/x', 'mapped/x', 'old/fp']);
    expect(ours).toEqual(await leftOut(false, specifiers, [() => nodeExternals()]));
  });

  test.each([
    [true, ['events', '#get'], ['events', 'old/get']],
    [{ from: ['devDependencies'] }, ['tool', 'old'], ['tool']],
    [{ include: [/^to/], exclude: ['old'] }, ['tool', 'old/get'], ['tool']],
    [{ include: ['old'], exclude: [/^o/] }, ['old'], []],
    [
      { emit: 'complete' },
      ['old', 'old/get', 'old/fp', 'old/dual', 'mapped/x', '@s/absent/x'],
      ['old', 'old/get.js', 'old/fp/index.js', 'old/dual/c.js', 'mapped/x', '@s/absent/x']
    ],
    [{ emit: 'absolute' }, ['#get', '@s/absent'], ['node_modules/old/get.js', '@s/absent']]
  ])('%o on %j', async (externals, specifiers, imports) =>
    expect(await leftOut(externals, specifiers)).toEqual(imports)
  );

  test("an alias is emitted under the package's name", async () => {
    const aliases = (at) =>
      alias({ entries: { one: 'old/get', two: at('node_modules/old/fp'), three: at('node_modules/old') } });
    expect(await leftOut(true, ['one', 'two', 'three'], [aliases])).toEqual(['old/get', 'old/fp', 'old']);
    plantApp({
      ...files,
      'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./node_modules/old/*'] } } }
    });
    expect(await resolves('~/get', { externals: { emit: 'complete' }, tsconfig: true })).toBe(
      'external:old/get.js'
    );
  });

  test('Node loads the completed output, and an entry stays inside', async () => {
    const at = plantApp({
      ...files,
      'src/main.js': `${importsOf('old/get', 'old/fp', 'old/dual')} console.log('loaded');`
    });
    at.write({ 'out.mjs': (await build([nodeResolve({ externals: { emit: 'complete' } })])).code });
    expect(String(execFileSync(process.execPath, ['out.mjs']))).toBe('loaded\n');
    expect(
      (await build([nodeResolve({ externals: true })], { input: 'old/get' })).chunks[0].facadeModuleId
    ).toBe(at('node_modules/old/get.js'));
    expect(stepsOf({ externals: true }, 'old')).toContain('`externals` covers "old"');
  });
});

describe('packages', () => {
  const FILES = ['a.js', 'b.js', 'index.js', 'sub/index.js'];
  test.each([
    [{ exports: { node: './a.js', default: './b.js' } }, { exportConditions: ['node'] }, 'dep', 'a.js'],
    [{ module: 'b.js', main: 'a.js' }, { mainFields: ['main'] }, 'dep', 'a.js'],
    [{ browser: { './index.js': './a.js' } }, { browser: true }, 'dep', 'a.js'],
    [{ exports: { import: './b.js', require: './a.js' } }, { as: 'require' }, 'dep', 'a.js'],
    [{ main: 'b.js' }, { manifest: { main: 'a.js' } }, 'dep', 'a.js'],
    [{ exports: './b.js', main: 'a.js' }, { manifest: { exports: null } }, 'dep', 'a.js'],
    [{ exports: { import: './b.js' } }, { manifest: { exports: { './x': './a.js' } } }, 'dep/x', 'a.js'],
    [
      { exports: { '.': { import: './b.js' } } },
      { manifest: { exports: { '.': { default: './a.js' } } } },
      'dep',
      'a.js'
    ]
  ])('%j with %j', async (manifest, override, specifier, file) => {
    plantApp({ ...installed('dep', manifest, FILES), ...installed('other', manifest, FILES) });
    const options = { packages: { dep: override } };
    expect(await resolves(specifier, options)).toBe(`node_modules/dep/${file}`);
    expect(await resolves(specifier.replace('dep', 'other'), options)).not.toBe(`node_modules/other/${file}`);
    expect(stepsOf(options, specifier)).toContain('override for "dep"');
  });

  test('reaches # imports, nested manifests and linked packages, and can turn `browser` off', async () => {
    plantApp({
      ...installed(
        'dep',
        { imports: { '#a': { browser: './b.js', default: './a.js' } }, browser: { os: false } },
        { 'a.js': '', 'b.js': '', 'sub/package.json': { browser: '../b.js', main: '../a.js' } },
        'packages'
      ),
      'node_modules/dep': link('../packages/dep')
    });
    const options = { browser: true, packages: { dep: { browser: false } }, importer: 'packages/dep/b.js' };
    const results = [];
    for (const specifier of ['#a', 'dep/sub', 'os']) results.push(await resolves(specifier, options));
    expect(results).toEqual(['packages/dep/a.js', 'packages/dep/a.js', 'external:os']);
  });

  test('a shorthand keeps its ".", a list is replaced, and the info is as on disk', async () => {
    const at = plantApp(installed('dep', { exports: './a.js', sideEffects: ['a.js'] }, FILES));
    const options = {
      packages: { dep: { manifest: { exports: { './b': './b.js' }, sideEffects: ['b.js'] } } }
    };
    expect(await answerTo('dep', options)).toMatchObject({
      result: 'node_modules/dep/a.js',
      sideEffects: false
    });
    expect(nodeResolve(options).getPackageInfoForId(at('node_modules/dep/a.js')).packageJson.exports).toBe(
      './a.js'
    );
  });

  test('a name that the build never meets gets advice', async () => {
    plantApp({ 'src/main.js': importsOf('lodash'), ...installed('lodash', {}) });
    const { infos } = await build([nodeResolve({ packages: { lodash: {}, lodahs: {} } })]);
    expect(infos).toMatchObject([
      { pluginCode: 'UNUSED_OVERRIDE', message: expect.stringMatching(/"lodahs".*Did you mean "lodash"/) }
    ]);
  });

  test.each([
    ['export default {};', 1],
    ["export { default } from './r.cjs';", 0]
  ])('a dual package whose import build is `%s` gets %i reports, which `as` cures', async (code, count) => {
    plantApp({
      'src/main.js':
        "import a from 'dual'; import b from './b.js'; export default a === b || a === b.default;",
      'src/b.js': "module.exports = require('dual');",
      ...installed(
        'dual',
        { exports: { import: './i.mjs', require: './r.cjs' } },
        { 'i.mjs': code, 'r.cjs': 'module.exports = {};' }
      )
    });
    const { warnings } = await build([nodeResolve({ duplicates: 'warn' }), commonjs()]);
    expect(warnings.map(({ message }) => message)).toEqual(
      Array(count).fill(expect.stringContaining("`packages: { dual: { as: 'import' } }`"))
    );
    const merged = await build([
      nodeResolve({ duplicates: 'error', packages: { dual: { as: 'import' } } }),
      commonjs()
    ]);
    expect((await evaluate(merged.code)).default).toBe(true);
  });
});

describe('fallback', () => {
  const fallback = {
    stream: 'web-stream',
    'node:events': 'events',
    sys: 'util',
    gone: './shim.js',
    fs: false,
    dep: false
  };
  test.each([
    ['stream', 'node_modules/web-stream/index.js'],
    ['node:stream', 'node_modules/web-stream/index.js'],
    ['events', 'node_modules/events/index.js'],
    ['sys', 'external:util'],
    ['gone', 'shim.js'],
    ['node:fs', 'empty'],
    ['dep', 'node_modules/dep/index.js'],
    ['os', 'external:os']
  ])('%s gives %s', async (specifier, result) => {
    plantApp({
      'shim.js': '',
      ...installed('web-stream', {}),
      ...installed('events', {}),
      ...installed('dep', {})
    });
    expect(await answerTo(specifier, { fallback })).toMatchObject({ result, warnings: [] });
  });

  test("a package's browser map comes first, and a name from `false` is undefined", async () => {
    plantApp({
      'src/main.js': "export { open } from 'fs';",
      ...installed('dep', { browser: { stream: './index.js' } })
    });
    expect(await resolves('stream', { fallback, browser: true, importer: 'node_modules/dep/a.js' })).toBe(
      'node_modules/dep/index.js'
    );
    expect({ ...(await evaluate((await build([nodeResolve({ fallback })])).code)) }).toEqual({
      open: undefined
    });
    expect(stepsOf({ fallback }, 'fs')).toContain('"fallback" key "fs"');
  });
});

describe('unresolved', () => {
  const files = {
    'package.json': { optionalDependencies: { maybe: '1' } },
    'src/main.js': `${importsOf('dpe', 'fs', 'maybe', 'declared', 'later', 'dep')} import('lazy');`,
    ...installed(
      'dep',
      { peerDependenciesMeta: { peer: { optional: true } } },
      { 'index.js': "require('peer'); require('needed'); require('maybe');" }
    )
  };
  const later = { resolveId: { order: 'post', handler: (id) => (id === 'later' ? false : null) } };
  const prober = {
    transform: async function (_code, id) {
      await this.resolve('probe', id);
    }
  };
  const run = (unresolved, options) =>
    build([nodeResolve({ unresolved, preferBuiltins: false }), commonjs(), later, prober], {
      external: ['declared'],
      ...options
    });
  const listed = ({ message }) =>
    [...message.matchAll(/Could not resolve import "(.*?)"/g)].map(([, specifier]) => specifier);

  test.each([{}, { logLevel: 'silent' }])(
    "'error' lists each accident once, with its advice (%j)",
    async (options) => {
      plantApp(files);
      const { error } = await run('error', options);
      expect(listed(error)).toEqual(['dpe', 'lazy', 'maybe', 'needed']);
      expect(error).toMatchObject({
        pluginCode: 'UNRESOLVED_IMPORTS',
        message: expect.stringContaining('Did you mean "dep"?')
      });
    }
  );

  test("'warn' builds, and its cache does not hide the accidents", async () => {
    plantApp(files);
    const { cache } = await run('warn');
    expect(listed((await run('error', { cache })).error)).toEqual(['dpe', 'lazy', 'maybe', 'needed']);
  });
});

describe('fs', () => {
  function inMemory() {
    const { fs } = memfs({
      '/app/tsconfig.json': '{ "extends": "base" } // A comment.',
      '/app/node_modules/base/tsconfig.json':
        '{ "compilerOptions": { "paths": { "@/*": ["${configDir}/src/*"] } } }',
      '/app/src/main.js': "export { default } from '@/a';",
      '/app/src/a.js': "export { default } from 'dep';",
      '/store/dep/package.json': '{ "exports": "./x.js" }',
      '/store/dep/x.js': 'export default 42;'
    });
    fs.symlinkSync('/store/dep', '/app/node_modules/dep');
    return fs;
  }

  test('a build wholly in memory', async () => {
    const fs = inMemory();
    const options = { fs, rootDir: '/app', tsconfig: true, modulesOnly: true };
    const { code } = await build([nodeResolve(options)], { input: '/app/src/main.js', fs: fs.promises });
    expect((await evaluate(code)).default).toBe(42);
    expect(createResolver(options).resolve('dpe', '/app/src/a.js').message).toContain('Did you mean "dep"?');
  });

  test('each layer of a union is seen', () => {
    const top = memfs({ '/app/src/main.js': '', '/app/node_modules/other/index.js': '' }).fs;
    const { resolve } = createResolver({ fs: new Union().use(inMemory()).use(top) });
    expect(['dep', 'other', './a'].map((specifier) => resolve(specifier, '/app/src/main.js').path)).toEqual([
      '/store/dep/x.js',
      '/app/node_modules/other/index.js',
      '/app/src/a.js'
    ]);
  });

  test("a failed import says so when only Rollup's is set", async () => {
    const { infos } = await build([nodeResolve()], { input: '/app/src/a.js', fs: inMemory().promises });
    expect(infos).toMatchObject([{ message: expect.stringContaining("Rollup's own `fs` option is set") }]);
  });
});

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
