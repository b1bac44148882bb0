// With `platform: 'browser'`, kept code that needs Node is reported. The oracle is a page without Node's globals.
import vm from 'node:vm';
import commonjs from '@rollup/plugin-commonjs';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

async function bundle(code, options = { platform: 'browser' }, output = {}) {
  plantApp({
    'src/main.js': "import 'dep';",
    ...installed(
      'dep',
      {},
      {
        'index.js': code,
        'env.js': "export const isNode = typeof process !== 'undefined';",
        'page.js': "export const isBrowser = typeof window !== 'undefined';",
        'own.js': 'const process = { argv: [Date.now()] }; export default process;'
      }
    )
  });
  return build([nodeResolve(options), commonjs()], { output: { format: 'iife', name: 'app', ...output } });
}

function failsInPage(code) {
  try {
    vm.runInNewContext(`var window = globalThis;${code}`, { use: () => {} });
    return false;
  } catch (error) {
    return error.name === 'ReferenceError';
  }
}

test.each([
  ['use(process.env.NODE_ENV);', '`process.env.NODE_ENV`'],
  ['exports.a = use(process.argv);', '`process`'],
  ["use(Buffer.from('a'));", '`Buffer`'],
  ['use(use instanceof Buffer); use({ process });', '`Buffer`, `process`'],
  ['use(global.a); export {};', '`global`'],
  ['use(typeof process.cwd);', '`process`'],
  ["if (typeof process.cwd === 'function') use(1);", '`process`'],
  ["use(typeof process !== 'undefined'); use(process.argv);", '`process`'],
  ["if (typeof process !== 'undefined') use(process.pid); use(process.argv);", '`process`'],
  ["if (typeof window !== 'undefined') use(process.argv);", '`process`'],
  ['use((process) => process.pid); use(process.argv);', '`process`'],
  ['const { a = process.argv } = use; use(a);', '`process`'],
  ['use(use[process]);', '`process`'],
  ['// Set window.process = { env: {} } first.\nuse(process.argv);', '`process`'],
  ["use('var process = 1', process.argv);", '`process`'],
  ['{ const process = use(1); use(process); } use(process.argv);', '`process`'],
  ['for (const Buffer of [use]) use(Buffer); use(Buffer.from);', '`Buffer`'],
  ["if (typeof global === 'undefined') use(process.argv); export {};", '`process`'],
  ["use(typeof process !== 'undefined' || process.argv);", '`process`'],
  ["use(typeof process !== 'undefined' ? 1 : process.argv);", '`process`'],
  ["use((() => { if (typeof process !== 'undefined') return use(); return process.argv; })());", '`process`'],
  ["import { isNode } from './env.js'; if (!isNode) use(process.argv);", '`process`'],
  ["if (typeof process !== 'undefined') globalThis.Buffer = 1; use(Buffer);", '`Buffer`'],
  ['try { use.a.b(); } catch { use(process.argv); }', '`process`']
])('%s is reported', async (source, names) => {
  const { code, infos } = await bundle(source);
  expect(failsInPage(code)).toBe(true);
  expect(infos.map(({ pluginCode, message }) => [pluginCode, message.split('\n')[1]])).toEqual([
    ['NODE_GLOBAL_IN_BROWSER', `  ${names}, in "dep"`]
  ]);
});

test.each([
  "if (typeof process !== 'undefined') use(process.argv);",
  "use(typeof Buffer == 'function' && Buffer.from('a'));",
  "use('undefined' == typeof process ? 0 : process.argv);",
  "use(typeof window !== 'undefined' ? window : global); export {};",
  "if (typeof window === 'undefined') use(process.argv);",
  "use(typeof window === 'object' || process.argv);",
  'if (globalThis.process) use(process.argv);',
  "use((() => { if (typeof process === 'undefined') return use(); return process.argv; })());",
  "function isNode() { return typeof process === 'object'; } exports.a = isNode() && use(process.argv);",
  "import { isNode } from './env.js'; if (isNode) use(process.argv);",
  "import { isBrowser } from './page.js'; if (!isBrowser) use(process.argv);",
  "if (typeof process < 'u' && use(1)) use(process.argv);",
  "if (use(1) && typeof process === 'object') use(process.argv);",
  "if ('process' in globalThis) use(process.argv);",
  'if (globalThis.process?.versions) use(process.argv);',
  "if (String(typeof process !== 'undefined' ? process : 0) === '[object process]') use(process.argv);",
  "const isNode = typeof process === 'object'; const isOld = isNode && use(1); if (isOld) use(process.argv);",
  "import renamed from './own.js'; use(renamed.argv);",
  "import process from './own.js'; use(process.argv);",
  'try { use(process.argv); } catch {}',
  'export const unused = () => process.argv; use(1);',
  "use({ process() {}, Buffer: 1 }, use.process, 'process.argv'); // process.argv",
  'use(({ process }, [Buffer]) => use(process, Buffer), function global() { use(global); });',
  'globalThis.process = { argv: [] }; use(process.argv);',
  "try { exports.fs = require('fs'); } catch {} use(exports);"
])('%s is not', async (source) => {
  const { code, infos } = await bundle(source);
  expect(failsInPage(code)).toBe(false);
  expect(infos).toEqual([]);
});

test('a require() of a built-in that stays in a try is reported', async () => {
  const { code, infos } = await bundle(
    "try { exports.a = require('stream').Stream; } catch {} use(exports);"
  );
  expect(code).toContain("require('stream')");
  expect(infos).toMatchObject([{ message: expect.stringContaining('`require(\'stream\')`, in "dep"') }]);
});

test.each([
  ['without `platform`', { browser: true }, {}],
  ['in a library', { platform: 'browser', externals: { exclude: ['dep'] } }, {}],
  ['in cjs output', undefined, { format: 'cjs' }],
  ['if `intro` declares it', undefined, { intro: 'var process = { argv: [] };' }]
])('nothing is said %s', async (_title, options, output) => {
  expect((await bundle('use(process.argv);', options, output)).infos).toEqual([]);
});
