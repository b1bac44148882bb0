import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, evaluate } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

async function expectUpstreamsFiles(others, options) {
  const filesWith = async (resolver) => {
    const { chunks } = await build([resolver(), ...others()], options);
    return chunks.map(({ fileName, code }) => `${fileName}\n${code}`).join('\n');
  };
  const files = await filesWith(nodeResolve);
  expect(files).toBe(await filesWith(upstream));
  return files;
}

test('the commonjs plugin numbers the files under _virtual as beside upstream', async () => {
  plantApp({
    'src/main.js': "import a from 'old'; import b from './lib/index.js'; console.log(a, b);",
    'src/lib/index.js': 'exports.b = 2;',
    ...installed('old', {}, { 'index.js': 'exports.a = 1;' })
  });
  const files = await expectUpstreamsFiles(() => [commonjs()], { output: { preserveModules: true } });
  expect(files).toContain('_virtual/index2.js');
});

async function makeDiskCalls(count) {
  for (let call = 0; call < count; call++) await fs.promises.access('.');
}

test.each([
  ['15 disk calls', () => makeDiskCalls(15)],
  ['60 ms', () => sleep(60)]
])(
  'a script that is imported and required is bundled as beside upstream when its transform takes %s',
  async (_title, work) => {
    plantApp({
      'src/main.js': "import 'patch'; import 'old';",
      ...installed('patch', {}, { 'index.js': 'globalThis.patched = true;' }),
      ...installed('old', {}, { 'index.js': "require('patch');" })
    });
    const slow = { transform: async (_code, id) => void (id.endsWith('patch/index.js') && (await work())) };
    expect(await expectUpstreamsFiles(() => [slow, commonjs()])).toContain('patched');
  }
);

test.each([
  ['require', "exports.a = 1; exports.b = require('./two.js').b;", []],
  ['module.require', "exports.a = 1; exports.b = module.require('./two.js').b;", []],
  [
    'a transform that writes CommonJS',
    'CYCLE',
    [{ transform: (code) => code.replace('CYCLE', "exports.a = 1; exports.b = require('./two.js').b;") }]
  ]
])('a cycle through %s does not stall', async (_title, one, plugins) => {
  plantApp({
    'src/main.js': "export { default } from './one.js'; import './two.js';",
    'src/one.js': one,
    'src/two.js': "exports.b = require('./one.js').a + 1;"
  });
  const { code } = await build([nodeResolve(), ...plugins, commonjs()]);
  expect((await evaluate(code)).default).toEqual({ a: 1, b: 2 });
});

test('a cycle through the entry does not stall', async () => {
  plantApp({
    'src/main.js': "exports.a = 1; module.require('./two.js');",
    'src/two.js': "exports.b = require('./main.js').a;"
  });
  expect((await build([nodeResolve(), commonjs()])).code).toContain('requireTwo');
});

test('nothing waits in a build with no other plugin', async () => {
  plantApp({ 'src/main.js': "import 'dep';", ...installed('dep', {}) });
  const access = vi.spyOn(fs.promises, 'access');
  onTestFinished(() => access.mockRestore());
  await build([nodeResolve()]);
  expect(access).not.toHaveBeenCalled();
  await build([nodeResolve(), { transform() {} }]);
  expect(access).toHaveBeenCalled();
});
