import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers, withImports } from '../support/answers.js';
import { peerThatPicks } from '../support/peers.js';
import { ask, build, evaluate, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { expectUpstreamsOutput } from '../support/upstream.js';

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

  test('a key for a.js applies to "./a" in its package, though a.mjs is found first', async () => {
    plantApp(
      installed('dep', { browser: { './a.js': './web.js' } }, ['index.js', 'a.js', 'a.mjs', 'web.js'])
    );
    expect(await resolves('./a', inside)).toBe('node_modules/dep/web.js');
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

describe('an emptied module', () => {
  const plantUser = (code, more) =>
    plantApp({
      'package.json': { browser: { fs: false } },
      'src/main.js': code,
      ...installed('old', {}, { 'index.js': "module.exports = { parse: 'real' };" }),
      ...more
    });
  const exportsOf = async () => {
    const { code, error, warnings } = await build([nodeResolve({ browser: true }), commonjs()], {
      output: { sourcemap: true }
    });
    expect([error, warnings]).toEqual([undefined, []]);
    return { ...(await evaluate(code)) };
  };

  test.each([
    "exports.fs = require('fs');",
    "import('fs').then(console.log);",
    "import { unused } from 'fs';",
    "import { default as fs } from 'fs'; console.log(fs);",
    "import * as fs from 'fs'; console.log(fs.open);",
    'console.log(`import { open } from "fs";`, open);'
  ])("gives upstream's bundle for %s", async (code) => {
    plantUser(code);
    expect(await expectUpstreamsOutput({ browser: true }, () => [commonjs()])).toHaveProperty('code');
  });

  test('gives undefined for a name, and changes no other use in the same file', async () => {
    plantUser("export { parse, all, open, keys, same } from './a.js';", {
      'src/a.js': `import fs, { parse as own } from 'fs'; import * as space from 'fs';
        export * from 'fs'; export * from 'old'; export { default as all, open } from 'fs';
        export const keys = Object.keys(space), same = own === undefined && fs === space.default;`
    });
    expect(await exportsOf()).toEqual({
      parse: 'real',
      all: {},
      open: undefined,
      keys: ['default'],
      same: true
    });
  });

  test('may be the entry of a package', async () => {
    plantUser("export { open } from 'dep';", installed('dep', { browser: { './index.js': false } }));
    expect(await exportsOf()).toEqual({ open: undefined });
  });

  test('gives way to `external`', async () => {
    plantUser("export { open } from 'fs';");
    const { code } = await expectUpstreamsOutput({ browser: true }, undefined, { external: ['fs'] });
    expect(code).toContain("from 'fs'");
  });
});

testAnswers([
  [
    'a key without its extension matches its file',
    installed('dep', { browser: { './a': false } }, ['a.js']),
    'dep/a.js',
    'empty',
    { browser: true }
  ],
  [
    'a key for a package applies behind a `#` import',
    { 'package.json': { imports: { '#fs': 'fs' }, browser: { fs: false } } },
    '#fs',
    'empty',
    { browser: true }
  ],
  [
    'the browser field does not replace a target of `imports` that is not there',
    { 'package.json': { imports: { '#a': './a.js' }, browser: { './a.js': './b.js' } }, 'b.js': '' },
    '#a',
    'ERR_MODULE_NOT_FOUND',
    { browser: true }
  ],
  [
    'the browser field applies behind a `#` import',
    withImports(
      { '#a': 'dep/a.js' },
      installed('dep', { browser: { './a.js': './b.js' } }, ['a.js', 'b.js'])
    ),
    '#a',
    'node_modules/dep/b.js',
    { browser: true }
  ],
  [
    'the browser field replaces a target that is not there',
    installed('dep', { exports: './a.js', browser: { './a.js': './b.js' } }, ['b.js']),
    'dep',
    'node_modules/dep/b.js',
    { browser: true }
  ]
]);
