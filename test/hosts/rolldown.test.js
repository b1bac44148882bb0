import { rolldown, watch } from 'rolldown';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { CHANGES } from '../support/changes.js';
import { evaluate } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';
import { saysNew, startWatcher } from '../support/watch.js';

async function bundle(options, hostOptions) {
  const logs = [];
  const build = await rolldown({
    input: 'src/main.js',
    cwd: process.cwd(),
    plugins: [nodeResolve(options)],
    onLog: (_level, log) => logs.push(log),
    ...hostOptions
  });
  const [{ code }] = (await build.generate()).output;
  return { code, logs };
}

test('require() takes the require condition', async () => {
  plantApp({
    'src/main.js': "export { default as imported } from 'dep'; export const required = require('dep');",
    ...installed(
      'dep',
      { exports: { custom: { import: './i.mjs', require: './r.cjs' } } },
      { 'i.mjs': 'export default 1;', 'r.cjs': 'module.exports = 2;' }
    )
  });
  expect({ ...(await evaluate((await bundle({ exportConditions: ['custom'] })).code)) }).toEqual({
    imported: 1,
    required: 2
  });
});

test('jail holds', async () => {
  const at = plantApp({ 'src/main.js': "export { default } from 'dep';", ...installed('dep', {}) });
  const { code, logs } = await bundle({ jail: at('src') });
  expect(code).not.toContain('dep/index.js');
  expect(logs.map(({ pluginCode }) => pluginCode)).toContain('OUTSIDE_JAIL');
  at.write({ 'src/main.js': "export { default } from '../node_modules/dep';" });
  await expect(bundle({ jail: at('src') })).rejects.toThrow('is outside `jail`');
});

test('duplicates, but for copies that are tree-shaken', async () => {
  const at = plantApp({
    'src/main.js':
      "export { default as a } from 'dep'; export { default as b } from 'mid'; import 'node:fs';",
    ...installed('dep', {}),
    ...installed('mid', {}, { 'index.js': "export { default } from 'dep';" }),
    ...installed('dep', {}, undefined, 'node_modules/mid/node_modules')
  });
  await expect(bundle({ duplicates: 'error' })).rejects.toThrow('"dep" is bundled from 2 places');
  at.write({ 'src/main.js': "export { default } from 'dep'; import 'mid';" });
  expect((await bundle({ duplicates: 'error' })).code).toContain('dep/index.js');
});

test('an emptied module', async () => {
  plantApp({
    'package.json': { type: 'module', browser: { fs: false } },
    'src/main.js': "export { default as all, open } from 'fs';"
  });
  expect({ ...(await evaluate((await bundle({ browser: true })).code)) }).toEqual({
    all: {},
    open: undefined
  });
});

test('resolve.symlinks is followed', async () => {
  plantApp({
    'src/main.js': "export { default } from 'b';",
    ...installed('a', {}),
    'src/other.js': "export { default } from 'b';",
    'node_modules/b': link('a')
  });
  const plugins = [nodeResolve()];
  const both = await Promise.all(
    [{ resolve: { symlinks: false } }, { input: 'src/other.js' }].map((more) =>
      bundle({}, { plugins, ...more })
    )
  );
  const codes = [...both, await bundle({}, { plugins })].map(({ code }) => /node_modules.(.)/.exec(code)[1]);
  expect(codes).toEqual(['b', 'a', 'a']);
});

test('advice, and the switch that silences the hint about the built-in resolver', async () => {
  plantApp({ 'src/main.js': "import 'dpe';", ...installed('dep', {}) });
  const textOf = async (checks) =>
    (await bundle({}, { checks })).logs.map(({ message }) => message).join('\n');
  expect(await textOf({})).toMatch(/PREFER_BUILTIN_FEATURE/);
  expect(await textOf({ preferBuiltinFeature: false })).not.toMatch(/PREFER_BUILTIN_FEATURE/);
  expect(await textOf({})).toContain('Did you mean "dep"?');
});

test.each(CHANGES.filter(({ title }) => /^exports|better/.test(title)))(
  'watch: $title',
  async ({ specifier, files, change }) => {
    const at = plantApp({ ...files, 'src/main.js': `import '${specifier}';` });
    const { until } = await startWatcher(watch, [nodeResolve()], { cwd: at() });
    change(at);
    await until(saysNew);
  }
);

test.each([
  ['dpe', 'Did you mean "dep"?'],
  ['./mian.js', 'Did you mean "./main.js"?'],
  ['gone', 'gone/a.js, which does not exist']
])('with only onwarn, %s is explained inside the warning or error', async (specifier, words) => {
  plantApp({
    'src/main.js': `import '${specifier}';`,
    ...installed('dep', {}),
    ...installed('gone', { exports: './a.js' })
  });
  const texts = [];
  await bundle({}, { onLog: undefined, onwarn: ({ message }) => texts.push(message) }).catch(({ message }) =>
    texts.push(message)
  );
  expect(texts.join()).toContain(words);
});

test('several built-ins get one log', async () => {
  plantApp({ 'src/main.js': "import 'fs'; import 'os';" });
  const { logs } = await bundle({ browser: true, preferBuiltins: false });
  expect(logs.filter(({ pluginCode }) => pluginCode).map(({ message }) => message)).toEqual([
    expect.stringContaining('2 Node built-ins')
  ]);
});

test('externals, packages, fallback and unresolved', async () => {
  const at = plantApp({
    'package.json': { dependencies: { old: '1' } },
    'src/main.js':
      "import 'old/get'; export { default as a } from 'dep'; export { default as b } from 'stream';",
    ...installed('old', {}, ['get.js']),
    ...installed('dep', {}, ['index.js', 'a.js']),
    ...installed('web', {})
  });
  const options = {
    externals: { emit: 'complete' },
    packages: { dep: { manifest: { main: 'a.js' } } },
    fallback: { stream: 'web' },
    unresolved: 'error'
  };
  expect((await bundle(options)).code).toMatch(/import "old\/get.js".*dep\/a.js.*web\/index.js/s);
  at.write({ 'src/main.js': "import 'dpe'; require('absent');" });
  await expect(bundle(options)).rejects.toThrow('2 imports would be left external');
});
