import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { peerThatPicks } from '../support/peers.js';
import { answerTo, ask, build, evaluate, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test('built-ins', async () => {
  plantApp({ 'package.json': { imports: { '#fs': { node: 'node:fs', default: 'fs/promises' } } } });
  expect(await resolves('node:not-yet-invented')).toBe('external:node:not-yet-invented');
  expect(await resolves('#fs')).toBe('external:fs/promises');
  expect(await resolves('#fs', { exportConditions: ['node'] })).toBe('external:node:fs');
});

describe('browser field', () => {
  const inside = { browser: true, importer: 'node_modules/dep/index.js' };
  const keys = ['./', ''].flatMap((dot) => ['', '/index', '/index.js'].map((end) => `${dot}lib/srv${end}`));

  test.each(keys.flatMap((key) => ['', '/index', '/index.js'].map((end) => [key, `./lib/web${end}`])))(
    '%s to %s',
    async (key, target) => {
      for (const onDisk of [['lib/srv/index.js'], []]) {
        plantApp(
          installed('dep', { browser: { [key]: target } }, ['index.js', 'lib/web/index.js', ...onDisk])
        );
        expect(await resolves('./lib/srv', inside)).toBe('node_modules/dep/lib/web/index.js');
        expect(await resolves('dep/lib/srv', { browser: true })).toBe('node_modules/dep/lib/web/index.js');
      }
    }
  );

  test('a target without "./" is a file only for an entry, as in esbuild', async () => {
    const browser = { 'index.js': 'web.js', 'a.js': 'web.js' };
    plantApp(installed('dep', { browser }, ['index.js', 'a.js', 'web.js']));
    expect(await resolves('dep', { browser: true })).toBe('node_modules/dep/web.js');
    expect(await resolves('./a.js', inside)).toBe('node_modules/dep/a.js');
  });

  test.each([
    [{ main: './lib/main.js' }, { 'lib/main.js': 'other' }],
    [{ main: 'lib/main' }, { './lib/main.js': 'other' }],
    [{ exports: './lib/main.js' }, { './lib/main.js': './web' }]
  ])(
    'the entry of %j is not replaced by %j below a nested manifest, as in webpack',
    async (entry, browser) => {
      plantApp({
        ...installed('dep', { ...entry, browser }, ['lib/main.js', 'web.js']),
        'node_modules/dep/lib/package.json': { type: 'module' },
        ...installed('other', {})
      });
      const result = await resolves('dep', { browser: true });
      expect(result).toBe('node_modules/dep/lib/main.js');
      const request = { specifier: 'dep', importer: 'src/main.js' };
      expect(await peerThatPicks(result, request, { browser: true })).toBe('enhanced-resolve');
    }
  );

  test('a correction does not send a shim to itself', async () => {
    plantApp(installed('dep', { browser: { 'a.js': './web.js' } }, ['index.js', 'a.js', 'web.js']));
    const questions = ['index.js', 'web.js'].map((file) => ({
      specifier: './a.js',
      importer: `node_modules/dep/${file}`
    }));
    const answers = await ask(nodeResolve({ browser: true }), questions);
    expect(answers.map(({ result }) => result)).toEqual(['node_modules/dep/web.js', 'node_modules/dep/a.js']);
  });

  test('a key that names a built-in or a package leaves a file of that name alone', async () => {
    const browser = { crypto: false, ws: false, electron: false };
    plantApp({
      ...installed('ws', {}),
      ...installed('dep', { browser }, ['index.js', 'crypto.js', 'ws.js', 'electron.js'])
    });
    for (const specifier of ['./crypto', './ws', './electron.js'])
      expect(await resolves(specifier, inside)).toMatch(/^node_modules\/dep/);
    expect(await resolves('ws', inside)).toBe('empty');
  });

  test("a key is matched from each importer's own folder", async () => {
    plantApp(
      installed('dep', { browser: { './a/x.js': './web.js' } }, [
        'a/i.js',
        'a/x.js',
        'a/b/i.js',
        'c/d/i.js',
        'c/x.js',
        'web.js'
      ])
    );
    const questions = ['c/d', 'a/b', 'c/d'].map((folder) => ({
      specifier: '../x.js',
      importer: `node_modules/dep/${folder}/i.js`
    }));
    const answers = await ask(nodeResolve({ browser: true }), questions);
    expect(answers.map(({ result }) => result.replace('node_modules/dep/', ''))).toEqual([
      'c/x.js',
      'web.js',
      'c/x.js'
    ]);
  });

  test("the map is the package's, whoever resolved the importer and whatever marks its folder", async () => {
    const at = plantApp({
      'src/main.js': "export { default } from 'hidden';",
      ...installed(
        'dep',
        { browser: { os: './os.js' } },
        {
          'es/package.json': { type: 'module' },
          'es/i.js': "export { default } from 'os';",
          'os.js': 'export default 1;'
        }
      )
    });
    const other = { resolveId: (id) => (id === 'hidden' ? at('node_modules/dep/es/i.js') : null) };
    expect((await evaluate((await build([other, nodeResolve({ browser: true })])).code)).default).toBe(1);
  });
});

test.each([
  ['./a.js', 'src/a.ts'],
  ['./b.js', 'src/b.tsx'],
  ['./b.jsx', 'src/b.tsx'],
  ['./c.mjs', 'src/c.mts'],
  ['./c.cjs', 'src/c.cts'],
  ['#a', 'src/a.ts'],
  ['app', 'src/a.ts'],
  ['dep/a.js', 'unresolved']
])('TypeScript: %s gives %s', async (specifier, result) => {
  const files = Object.fromEntries(
    ['main.ts', 'a.ts', 'b.tsx', 'c.mts', 'c.cts'].map((file) => [`src/${file}`, ''])
  );
  plantApp({
    ...files,
    ...installed('dep', {}, ['a.ts']),
    'package.json': { name: 'app', exports: './src/a.js', imports: { '#a': './src/a.js' } }
  });
  expect(await resolves(specifier, { importer: 'src/main.ts' })).toBe(result);
});

test('sideEffects applies to self-references, and [] means none', async () => {
  plantApp({
    'package.json': { name: 'app', exports: './src/a.js', sideEffects: [] },
    'src/a.js': 'console.log(1);',
    'src/main.js': "import 'app';"
  });
  expect((await build([nodeResolve()])).code.trim()).toBe('');
});

test('entry fields fall through, and a folder mapping finds an index', async () => {
  plantApp({
    ...installed('dep', { browser: 'gone.js', module: 'gone.js', main: 'm.js' }, ['m.js']),
    ...installed('map', { exports: { './f/': './lib/' } }, ['lib/x/index.js'])
  });
  expect(await resolves('dep', { browser: true })).toBe('node_modules/dep/m.js');
  expect(await resolves('map/f/x')).toBe('node_modules/map/lib/x/index.js');
});

test('specifiers', async () => {
  const at = plantApp({
    'src/a b.js': '',
    'src/c#/d.js': '',
    'src/c.js': '',
    ...installed('dep', { exports: { './x': './index.js' } })
  });
  expect(await resolves(`${pathToFileURL(at('src/a b.js'))}?x`)).toBe('src/a b.js?x');
  expect(await resolves('./c?x=1?y#z')).toBe('src/c.js?x=1?y#z');
  expect(await resolves('./c#/d')).toBe('src/c#/d.js');
  expect(await resolves('./a%20b.js#top')).toBe('src/a b.js#top');
  expect(await resolves('./a%20b.js', { isRequire: true })).toBe('unresolved');
  expect(await resolves('.%2Fc.js')).toBe('unresolved');
  expect(await resolves('./c#/d#top')).toBe('src/c#/d.js#top');
  expect(await answerTo('dep/x#top')).toMatchObject({
    result: 'node_modules/dep/index.js#top',
    warnings: []
  });
});

test('jail: a copy outside does not hide one inside, even with exports', async () => {
  const at = plantApp({
    ...installed('dep', { exports: {} }, undefined, 'src/node_modules'),
    ...installed('dep', { exports: './index.js' })
  });
  expect(await resolves('dep', { jail: at('node_modules') })).toBe('node_modules/dep/index.js');
});

test("resolveOnly spares the project's files, however they are named", async () => {
  const at = plantApp({ 'package.json': { name: 'app', exports: './src/a.js' }, 'src/a.js': '' });
  for (const specifier of ['app', at('src/a'), pathToFileURL(at('src/a.js')).href]) {
    expect(await resolves(specifier, { resolveOnly: ['dep'] })).toBe('src/a.js');
  }
  for (const input of ['src/a', './src/a.js', { named: 'src/a.js' }]) {
    expect((await build([nodeResolve({ resolveOnly: ['dep'] })], { input })).chunks[0].facadeModuleId).toBe(
      at('src/a.js')
    );
  }
});

test.each([
  ['import{a}from"./a.js"', true],
  ['export*from"./a.js"', true],
  ['var a;export{}', true],
  ['export default 1', true],
  ['import("./a.js");exports.a="export{a}"', false]
])('modulesOnly on %s', async (code, isModule) => {
  plantApp(installed('dep', {}, { 'index.js': code }));
  expect(await resolves('dep', { modulesOnly: true })).toBe(
    isModule ? 'node_modules/dep/index.js' : 'unresolved'
  );
});

test('an entry is never made external', async () => {
  plantApp({ 'src/main.js': "import './a.js'; export default 1;", 'src/a.js': '' });
  const { chunks } = await build([nodeResolve()], {
    external: (id, importer) => Boolean(importer) || id.startsWith('/')
  });
  expect(chunks[0].exports).toEqual(['default']);
});

test.each(['constructor', '__proto__', 'toString'])('%s is an ordinary name', async (name) => {
  plantApp({
    'package.json': '{ "browser": { "x": false } }',
    ...installed(
      name,
      {},
      {
        'package.json': `{ "exports": { "${name}": "./a.js", "default": "./b.js" } }`,
        'a.js': '',
        'b.js': ''
      }
    )
  });
  expect(await resolves(name, { browser: true })).toBe(`node_modules/${name}/b.js`);
  expect(await resolves(name, { exportConditions: [name] })).toBe(`node_modules/${name}/a.js`);
});

test('a # import without an importer starts at rootDir', async () => {
  const at = plantApp({ 'web/package.json': { imports: { '#a': './a.js' } }, 'web/a.js': '' });
  for (const importer of [null, '\0virtual'])
    expect(await resolves('#a', { importer, rootDir: at('web') })).toBe('web/a.js');
});

test('a folder key of `imports` may lead to a folder, as in esbuild and webpack', async () => {
  plantApp({ 'package.json': { imports: { '#own/': './parts/' } }, 'parts/a.js': '' });
  expect(await resolves('#own/a.js')).toBe('parts/a.js');
  expect(
    await peerThatPicks('parts/a.js', { specifier: '#own/a.js', importer: 'src/main.js' }, {})
  ).toBeDefined();
  expect(await resolves('#own/a.js', { allowExportsFolderMapping: false })).toBe('unresolved');
});
