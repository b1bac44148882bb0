// Which platforms the advice offers follows from the format, else the options, else the project's own imports.
import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { installed, plantApp } from '../support/tree.js';

const OPTIONAL = { peerDependenciesMeta: { driver: { optional: true } } };
const branch = (condition) => ({ exports: { [condition]: './own.js', default: './index.js' } });
const FILES = {
  // Each imports what is not installed, except in its branch.
  ...installed('web', branch('browser'), { 'index.js': "import 'absent';", 'own.js': '' }),
  ...installed('server', branch('node'), { 'index.js': "import 'gone';", 'own.js': '' }),
  ...installed('db', OPTIONAL, { 'index.js': "exports.open = () => require('driver');" }),
  ...installed('eager', OPTIONAL, { 'index.js': "import 'driver';" }),
  ...installed('sloppy', {}, { 'index.js': "exports.open = () => require('undeclared');" }),
  ...installed('strict', OPTIONAL, { 'index.js': "exports.open = () => require('driver/hidden');" }),
  ...installed('driver', { exports: './index.js' }, undefined, 'node_modules/strict/node_modules'),
  ...installed('files', {}, { 'index.js': "import 'node:fs';" }),
  ...installed('sided', { exports: { browser: null, node: null, default: './index.js' } }),
  ...installed('nodeless', { exports: { node: null, default: './index.js' } }),
  ...installed('webless', { exports: { browser: null, default: './index.js' } })
};

async function platformsOffered(names, formats, options, files) {
  plantApp({ ...FILES, 'src/main.js': names.map((name) => `import '${name}';`).join(''), ...files });
  const logs = [];
  const onLog = (_level, log) => logs.push(log);
  const output = formats.map((format) => ({ format }));
  const bundle = await rollup({
    input: 'src/main.js',
    plugins: [nodeResolve(options), commonjs()],
    output,
    onLog
  }).catch((error) => void logs.push(error));
  await bundle?.generate(output[0] ?? {});
  return [
    ...new Set(
      logs.flatMap(({ message }) => [...message.matchAll(/platform: '(\w+)'/g)].map(([, name]) => name))
    )
  ].sort();
}

test.each([
  [['web'], ['es'], ['browser']],
  [['web'], [], ['browser']],
  [['web'], ['cjs'], []],
  [['web'], ['commonjs', 'cjs'], []],
  [['web'], ['cjs', 'es'], ['browser']],
  [['server'], ['es'], ['node']],
  ...['iife', 'umd', 'amd'].map((format) => [['server', 'web'], ['cjs', format], ['browser']]),
  [['server', 'web'], ['es'], ['browser', 'node']],
  [['db', 'web'], ['es'], ['browser', 'node']],
  [['node:fs', 'web'], ['es'], []],
  [['node:fs', 'files', 'web'], ['es'], []],
  ...['files', 'eager', 'sloppy', 'strict'].map((name) => [[name, 'web'], ['es'], ['browser']])
])('imports of %j with the formats %j are offered %j', async (names, formats, platforms) => {
  expect(await platformsOffered(names, formats)).toEqual(platforms);
});

test.each([
  ['webless', { browser: true }, ['es'], ['node']],
  ['webless', { browser: true }, ['iife'], []],
  ['nodeless', { platform: 'node' }, ['es'], ['browser']],
  ['nodeless', { platform: 'node' }, ['cjs'], []],
  ['db', { browser: true }, ['es'], ['browser']]
])('%s with %j and the formats %j is offered %j', async (name, options, formats, platforms) => {
  expect(await platformsOffered([name], formats, options)).toEqual(platforms);
});

test('the options come before the imports', async () => {
  expect(await platformsOffered(['node:fs', 'nodeless'], ['es'], { platform: 'node' })).toEqual(['browser']);
});

test('a strict build offers both too', async () => {
  expect(await platformsOffered(['server', 'web'], ['es'], { unresolved: 'error' })).toEqual([
    'browser',
    'node'
  ]);
});

test("the project's own branches say nothing of the platform", async () => {
  const files = { 'package.json': { imports: { '#a': { node: './a.js' } } }, 'a.js': '' };
  expect(await platformsOffered(['#a', 'web'], ['es'], {}, files)).toEqual(['browser']);
});

test('an importer that is in no package says nothing of the platform', async () => {
  const files = { 'node_modules/loose.js': "import 'gone';" };
  expect(await platformsOffered(['loose', 'web'], ['es'], {}, files)).toEqual(['browser']);
});
