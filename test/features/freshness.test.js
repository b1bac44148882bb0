import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { saysNew } from '../support/watch.js';

describe.each(CHANGES)('$title', ({ title, specifier, files, change, options }) => {
  const plantCase = () => plantApp({ ...files, 'src/main.js': `import '${specifier}';` });

  test.each([false, true])('a reused instance sees it, with cache %s', async (usesCache) => {
    const at = plantCase();
    const plugin = nodeResolve(options);
    const { cache, code = '' } = await build([plugin]);
    expect(code).not.toSatisfy(saysNew);
    change(at);
    expect((await build([plugin], { cache: usesCache && cache })).code).toSatisfy(saysNew);
  });

  // The path of a map's target is the answer whether or not a file is there.
  test.skipIf(title === 'an exported file is built')('a server that announces nothing sees it', async () => {
    const at = plantCase();
    const plugin = nodeResolve(options);
    const context = { resolve() {}, warn() {} };
    const ask = () => plugin.resolveId.handler.call(context, specifier, at('src/main.js'), {});
    plugin.buildStart.call(context, {});
    const before = await ask();
    change(at);
    await nextTurn();
    const after = await ask();
    expect(after).not.toEqual(before);
    expect(after.id).toBeDefined();
  });
});

test('a cached require() from a build that kept no resolutions', async () => {
  const at = plantApp({ ...CHANGES[0].files, 'src/main.js': "require('dep');" });
  const { cache } = await build([nodeResolve(), commonjs()]);
  CHANGES[0].change(at);
  expect((await build([nodeResolve(), commonjs()], { cache })).code).toSatisfy(saysNew);
});

test.each([
  ['a file', './gen', {}, { 'src/gen.js': "console.log('new');" }],
  ['a package', 'gen', {}, installed('gen', {}, { 'index.js': "console.log('new');" })],
  [
    'a better candidate',
    './gen',
    { 'src/gen.js': "console.log('old');" },
    { 'src/gen.mjs': "console.log('new');" }
  ],
  [
    'an export',
    'gen',
    installed('gen', { exports: {} }),
    installed('gen', { exports: './a.js' }, { 'a.js': "console.log('new');" })
  ]
])('%s that a plugin probes for and then generates is found', async (_title, specifier, files, generated) => {
  const at = plantApp({ ...files, 'src/main.js': `import '${specifier}';` });
  const generator = {
    async transform(_code, id) {
      if (!id.endsWith('main.js')) return;
      await this.resolve(specifier, id);
      at.write(generated);
    }
  };
  expect((await build([nodeResolve(), generator])).code).toSatisfy(saysNew);
});

test('a better candidate that appears between two importers is found by the second', async () => {
  const at = plantApp({
    'src/main.js': "import './a'; import './late.js';",
    'src/late.js': "import './a';",
    'src/a.js': ''
  });
  const generator = {
    transform: (_code, id) =>
      void (id.endsWith('late.js') && at.write({ 'src/a.mjs': "console.log('new');" }))
  };
  expect((await build([nodeResolve(), generator])).code).toSatisfy(saysNew);
});

test('builds that share an instance may overlap', async () => {
  plantApp({ 'src/slow.js': "import 'absent';" });
  const plugin = nodeResolve();
  const quick = build([plugin]);
  const slow = build([plugin, { load: async () => void (await quick) }], { input: 'src/slow.js' });
  expect((await slow).infos).toMatchObject([{ pluginCode: 'ERR_MODULE_NOT_FOUND' }]);
});

test('a listing does not deny a better candidate that appears in a later turn', async () => {
  const names = Array.from({ length: 20 }, (_, index) => `f${index}`);
  const at = plantApp({
    ...Object.fromEntries([...names, 'a'].map((name) => [`src/${name}.js`, ''])),
    'src/main.js': [...names, 'late'].map((name) => `import './${name}';`).join(''),
    'src/late.js': "import './a';"
  });
  // A folder that has been at rest is trusted for as long as its times stay the same.
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5000);
  onTestFinished(() => clock.mockRestore());
  fs.utimesSync(at('src'), 1, 1);
  const generator = {
    transform: (_code, id) =>
      void (id.endsWith('late.js') && at.write({ 'src/a.mjs': "console.log('new');" }))
  };
  expect((await build([nodeResolve(), generator])).code).toSatisfy(saysNew);
});

test("the disk is not searched for the commonjs plugin's virtual modules", async () => {
  const at = plantApp({
    'src/main.js': "require('./a');",
    'src/a.js': "exports.a = require('dep');",
    ...installed('dep', {}, { 'index.js': 'exports.dep = 1;' })
  });
  const lstatSync = vi.fn(fs.lstatSync);
  const plugin = nodeResolve({ browser: true, fs: { ...fs, lstatSync } });
  expect((await build([plugin, commonjs()])).code).toContain('.dep = 1');
  const names = lstatSync.mock.calls.map(([file]) => at.strip(file));
  expect(names).toContain(path.join('node_modules', 'dep'));
  expect(names.filter((name) => /^node_modules.*(commonjs|u0000)/.test(name))).toEqual([]);
});
