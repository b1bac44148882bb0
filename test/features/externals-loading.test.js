// When and how a library loads what it leaves out.
import { execFileSync } from 'node:child_process';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { buildLibrary } from '../support/library.js';
import { installed, plantApp } from '../support/tree.js';

const printed = () =>
  ['mjs', 'cjs'].map((extension) =>
    String(execFileSync(process.execPath, [`dist/main.${extension}`])).trim()
  );
const build = (options, more) => buildLibrary([nodeResolve(options), commonjs()], more);

test('an optional package that is absent at build time is looked for when the call runs', async () => {
  const at = plantApp({
    'src/main.js': "import mode from 'watcher'; console.log(mode);",
    ...installed(
      'watcher',
      { optionalDependencies: { native: '1' } },
      { 'index.js': "try { module.exports = require('native'); } catch { module.exports = 'polling'; }" }
    )
  });
  expect(await build({ platform: 'node' })).toEqual([]);
  expect(printed()).toEqual(['polling', 'polling']);
  at.write(installed('native', {}, { 'index.js': "module.exports = 'native';" }));
  expect(printed()).toEqual(['native', 'native']);
});

test.each([
  [{}, 'node'],
  [{ driver: '1' }, 'node'],
  [{ driver: '1' }, undefined]
])('a library loads without its optional peer: peerDependencies %j, platform %s', async (peers, platform) => {
  const at = plantApp({
    'package.json': { peerDependencies: peers, peerDependenciesMeta: { driver: { optional: true } } },
    'src/main.js': `const connect = () => require('driver');
      try { console.log(connect().name); } catch (error) { console.log(error.code); }`,
    ...installed('driver', {}, { 'index.js': "exports.name = 'driver';" })
  });
  await build({ platform, externals: true });
  expect(printed()).toEqual(['driver', 'driver']);
  at.remove('node_modules/driver');
  expect(printed()).toEqual(['MODULE_NOT_FOUND', 'MODULE_NOT_FOUND']);
});

const DEP = { 'package.json': { dependencies: { dep: '1' } } };
const CJS = { 'index.js': 'exports.a = 1;', 'sub.js': 'exports.a = 1;' };

test.each([
  {
    says: /`require\('dep'\)` in \S+ may run late or never.* set `platform: 'node'`\./,
    files: { 'src/main.js': "exports.get = () => require('dep');", ...installed('dep', {}, CJS) },
    mended: { platform: 'node' }
  },
  {
    says: /needs the file's whole name/,
    files: { 'src/main.js': "exports.a = require('dep/sub');", ...installed('dep', {}, CJS) },
    mended: { externals: { emit: 'complete' } }
  },
  {
    says: /became a default import, for which Node finds \S+index\.mjs/,
    files: {
      'src/main.js': "exports.a = require('dep').a;",
      ...installed(
        'dep',
        { exports: { import: './index.mjs', require: './index.js' } },
        { ...CJS, 'index.mjs': 'export const a = 1;' }
      )
    },
    mended: { platform: 'node' }
  },
  {
    says: /"dep" can only be imported/,
    files: {
      'src/main.js': "export { default } from 'dep';",
      ...installed('dep', { exports: { import: './index.mjs' } }, ['index.mjs'])
    },
    mended: { externals: { exclude: ['dep'] } }
  },
  {
    says: /"dep" can only be imported, as \S+inner\.js has a top-level `await`/,
    files: {
      'src/main.js': "export { a } from 'dep';",
      ...installed(
        'dep',
        { type: 'module' },
        { 'index.js': "export * from './inner.js';", 'inner.js': 'export const a = await 1;' }
      )
    }
  },
  {
    says: /does not give all of \S+package\.json/,
    files: { 'src/main.js': "exports.a = require('dep/package.json');", ...installed('dep', {}, CJS) },
    mended: { platform: 'node' }
  },
  {
    says: /default import of "dep" gives an object.*`output.interop: 'auto'`/,
    files: { 'src/main.js': "import a from 'dep'; console.log(a);", ...installed('dep', { type: 'module' }) },
    mended: {},
    output: { interop: 'auto' }
  },
  {
    says: /"store" is bundled, but "dep" loads a copy of its own/,
    files: {
      'package.json': { dependencies: { dep: '1' }, devDependencies: { store: '1' } },
      'src/main.js': "import 'dep'; export { a } from 'store';",
      ...installed('dep', { dependencies: { store: '1' } }, CJS),
      ...installed('store', {}, CJS)
    },
    mended: { externals: { include: ['store'] } }
  },
  {
    says: /"dep\/styles" is written as "dep\/node\/styles\.js".* bundle that code twice/,
    options: { externals: { emit: 'complete' } },
    files: {
      'src/main.js': "export { context } from 'dep/styles';",
      ...installed(
        'dep',
        {},
        {
          'styles/package.json': { main: '../node/styles.js', module: 'index.js' },
          'styles/index.js': 'export const context = {};',
          'node/styles.js': 'exports.context = {};'
        }
      )
    },
    mended: { externals: { emit: 'as-written' } }
  }
])('the author is told: $says', async ({ says, files, options, mended, output }) => {
  plantApp({ ...DEP, ...files });
  expect((await build({ externals: true, ...options })).join('\n')).toMatch(says);
  if (mended) expect(await build({ externals: true, ...mended }, { output })).toEqual([]);
});
