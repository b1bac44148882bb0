// A `require()` of an external stays a call, unless an import would do the same.
import { execFileSync } from 'node:child_process';
import vm from 'node:vm';
import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import esmShim from '@rollup/plugin-esm-shim';
import { parseAst } from 'rollup/parseAst';
import { dts } from 'rollup-plugin-dts';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { typescript } from '../support/compilers.js';
import { build } from '../support/rollup.js';
import { plantSample } from '../support/samples.js';
import { installed, plant, write } from '../support/tree.js';

const BANNER = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
const NODE = { platform: 'node', externals: true };
const LIBRARY = {
  'package.json': { dependencies: { dep: '1' } },
  ...installed('dep', {}, { 'index.js': "console.log('dep loads');" })
};

function run({ chunks }, format = 'es') {
  const files = Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]));
  write('dist', { ...files, 'package.json': { type: format === 'es' ? 'module' : 'commonjs' } });
  return String(execFileSync(process.execPath, ['dist/main.js'])).trim();
}

test.each([
  ['externals-require-esm-default', 'dep main'],
  ['externals-require-json', '1.0.0'],
  ['late-require-banner', 'slow path', { banner: BANNER }],
  ['late-require-strict-requires-false', 'slow path', { format: 'cjs' }, { strictRequires: false }],
  ['late-require-output-paths', 'next', { format: 'cjs', paths: { dep: 'dep/next.js' } }],
  [
    'late-require-typescript',
    'starts\ndep loads\ndep',
    {},
    { extensions: ['.js', '.ts'], transformMixedEsModules: true }
  ],
  ['late-require-bind', 'starts'],
  ['late-require-early-return', 'not needed'],
  ['late-require-trailing-slash', '1']
])('%s prints what its source does', async (id, prints, output = {}, settings = {}) => {
  const { options } = plantSample(id);
  const result = await build([nodeResolve(options), typescript, commonjs(settings)], {
    input: 'main.js',
    output
  });
  expect([result.error, result.warnings, result.infos]).toEqual([undefined, [], []]);
  expect(run(result, output.format)).toBe(prints);
});

test('`preserveModules` leaves the entry in its place', async () => {
  const { options } = plantSample('late-require-preserve-modules');
  const { chunks } = await build([nodeResolve(options), commonjs()], {
    output: { format: 'cjs', preserveModules: true }
  });
  expect(chunks.map(({ fileName }) => fileName)).toEqual(expect.arrayContaining(['main.js', 'load.js']));
});

test.each(['iife', 'umd'])('%s output reads the global', async (format) => {
  const { options } = plantSample('late-require-iife-optional-peer');
  const output = { format, name: 'lib', globals: { dep: 'Libs.Dep' } };
  const { code, infos } = await build([nodeResolve(options), commonjs()], { input: 'main.js', output });
  const logs = [];
  vm.runInNewContext(code, { Libs: { Dep: 'global dep' }, console: { log: (text) => logs.push(text) } });
  expect([logs, infos]).toEqual([['global dep'], []]);
  expect(() => vm.runInNewContext(code, {})).toThrow("Cannot find module 'dep'");
});

test.each([
  [{ format: 'iife', name: 'lib' }, 'Name the global of "dep" in `output.globals`'],
  [{ format: 'amd' }, 'cannot load anything in amd output'],
  [{ paths: { dep: 'https://example.com/dep.js' } }, 'cannot load https://example.com/dep.js']
])('the author is told where %j cannot make the call', async (output, words) => {
  plant({ ...LIBRARY, 'src/main.js': "exports.load = () => require('dep');" });
  const { infos } = await build([nodeResolve(NODE), commonjs()], { output });
  expect(infos.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

test.each([
  [true, "const { a } = require('dep'); exports.a = a;"],
  [true, "exports.a = { b: [require('dep').c()] }; if (exports.a) return;"],
  [false, "if (process.argv[9]) return; require('dep');"],
  [false, "if (process.argv[9]) process.exit(); require('dep');"],
  [false, "exports.a ??= require('dep');"],
  [false, "const { a = require('dep') } = exports;"],
  [false, "exports.a?.(require('dep'));"],
  [false, "require('./inner.js');"],
  [false, "function f(require) { return require('dep'); } f(String);"]
])('it is an import: %s for `%s`', async (isImport, code) => {
  plant({ ...LIBRARY, 'src/main.js': code, 'src/inner.js': "require('dep');" });
  const result = await build([nodeResolve(NODE), commonjs()]);
  expect(result.chunks[0].imports).toEqual(isImport ? ['dep'] : []);
  expect(result.code).not.toContain("'require'");
});

test('an alias of a dependency stays a call too, wherever commonjs stands in the list', async () => {
  plant({ ...LIBRARY, 'src/main.js': "console.log('starts'); (() => require('other'))();" });
  const result = await build([
    alias({ entries: { other: 'dep' } }),
    [nodeResolve(NODE), Promise.resolve([commonjs()])]
  ]);
  expect(run(result)).toBe('starts\ndep loads');
});

test('a variable named `process` does not capture a kept call', async () => {
  plant({
    ...LIBRARY,
    'src/main.js': "import './load.js'; export function process() {}",
    'src/load.js': "try { require('dep'); } catch (error) { console.log(error.message); }"
  });
  expect(run(await build([nodeResolve({ externals: true }), commonjs()]))).toBe('dep loads');
});

test("the esm-shim plugin's constants come before the code", async () => {
  plant({ ...LIBRARY, 'src/main.js': "console.log(typeof __dirname); try { require('dep'); } catch {}" });
  expect(run(await build([nodeResolve(NODE), commonjs(), esmShim()]))).toBe('string\ndep loads');
});

test.each([
  [
    'text that a later plugin imports',
    "import text from './a.tpl'; console.log(text);",
    "() => require('dep')"
  ],
  [
    'an imported function',
    "import { require } from './own.js'; (() => console.log(require('dep')))();",
    'own dep'
  ]
])('%s keeps its `require`', async (_title, code, prints) => {
  plant({
    ...LIBRARY,
    'src/main.js': code,
    'src/a.tpl': "() => require('dep')",
    'src/own.js': "export const require = (id) => 'own ' + id;"
  });
  const text = {
    transform: (source, id) => (id.endsWith('.tpl') ? `export default ${JSON.stringify(source)};` : null)
  };
  expect(run(await build([nodeResolve(NODE), commonjs(), text]))).toBe(prints);
});

test('a cache follows the options, and a file that comes to be required', async () => {
  const at = plant({
    ...LIBRARY,
    'src/main.js': "import './a.js';",
    'src/a.js': "require('dep');",
    'src/b.js': "exports.b = () => require('./a.js');"
  });
  let cache;
  for (const [options, changes] of [
    [NODE, {}],
    [NODE, { 'src/main.js': "export { b } from './b.js';" }],
    [NODE, { 'src/a.js': "require('dep'); // edited" }],
    [{ externals: true }, {}],
    [NODE, {}],
    [{}, {}]
  ]) {
    at.write(changes);
    const cached = await build([nodeResolve(options), commonjs()], { cache });
    expect(cached.code).toBe((await build([nodeResolve(options), commonjs()])).code);
    cache = JSON.parse(JSON.stringify(cached.cache));
  }
});

test('a file with many externals is parsed once', async () => {
  const names = Array.from({ length: 50 }, (_, index) => `dep${index}`);
  const code = names.map((name) => `exports.${name} = () => require('${name}');`).join('\n');
  plant({
    'package.json': { dependencies: Object.fromEntries(names.map((name) => [name, '1'])) },
    'src/main.js': code
  });
  let parses = 0;
  const parse = (text, options) => ((parses += Number(text === code)), parseAst(text, options));
  const spy = {
    buildStart({ plugins }) {
      const plugin = plugins.find(({ name }) => name === 'node-resolve:requires');
      const { transform } = plugin;
      plugin.transform = function (...args) {
        return transform.apply({ ...this, parse }, args);
      };
    }
  };
  const { chunks } = await build([spy, nodeResolve(NODE), commonjs()]);
  expect([parses, chunks[0].imports]).toEqual([1, []]);
});

test('the source map still leads to the line after a kept call', async () => {
  plant({ ...LIBRARY, 'src/main.js': "try { require('dep'); } catch {}\nthrow new Error('here');" });
  const { chunks } = await build([nodeResolve(NODE), commonjs()], { output: { sourcemap: 'inline' } });
  write('dist', { 'main.mjs': chunks[0].code });
  expect(() =>
    execFileSync(process.execPath, ['--enable-source-maps', 'dist/main.mjs'], { stdio: 'pipe' })
  ).toThrow('src/main.js:2');
});

test('cjs output that requires a dependency with a top-level await is reported', async () => {
  const { options } = plantSample('externals-cjs-tla');
  const { infos } = await build([nodeResolve(options)], { input: 'main.js', output: { format: 'cjs' } });
  expect(infos).toMatchObject([
    { pluginCode: 'LIBRARY_MISTAKES', message: expect.stringContaining('can only be imported') }
  ]);
});

test.each([
  [true, "import { Shape } from 'shapes';"],
  [{ exclude: ['shapes', '@types/shapes'] }, 'interface Shape']
])('with `externals: %j`, the types of a listed @types package give `%s`', async (externals, text) => {
  plantSample('externals-types-only');
  const { code, infos, warnings } = await build(
    [nodeResolve({ externals }), dts({ respectExternal: true })],
    { input: 'main.d.ts' }
  );
  expect([code, infos, warnings]).toEqual([expect.stringContaining(text), [], []]);
});
