import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { diagnosticErrors } from '../support/diagnostic-errors.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

describe('advice is only for imports that stayed unresolved', () => {
  const main = { 'src/main.js': "import 'absent';" };

  test('a probe says nothing', async () => {
    plantApp({});
    const prober = {
      async transform(_code, id) {
        await Promise.all(['absent', './absent'].map((specifier) => this.resolve(specifier, id)));
      }
    };
    expect((await build([nodeResolve(), prober])).infos).toEqual([]);
  });

  test('a later plugin resolves it', async () => {
    plantApp(main);
    const later = { resolveId: { order: 'post', handler: (id) => (id === 'absent' ? false : null) } };
    expect((await build([nodeResolve(), later])).infos).toEqual([]);
  });

  test('it is declared external', async () => {
    plantApp(main);
    expect((await build([nodeResolve()], { external: ['absent'] })).infos).toEqual([]);
  });

  test('it is given once for many importers, and adds no warning', async () => {
    plantApp({
      'src/main.js': "import 'absent'; import './lib/a.js'; import('absent');",
      'src/lib/a.js': "import 'absent';"
    });
    const { infos, warnings } = await build([nodeResolve()]);
    expect(infos).toHaveLength(1);
    expect(warnings.filter(({ plugin }) => plugin)).toEqual([]);
  });

  test('the warning is made an error', async () => {
    plantApp(main);
    const infos = [];
    const onLog = (level, log, handle) => (level === 'warn' ? handle('error', log) : infos.push(log));
    expect((await build([nodeResolve()], { onLog })).error.code).toBe('UNRESOLVED_IMPORT');
    expect(infos).toHaveLength(1);
  });

  test.each(['./utlis', 'dpe'])('a require() of %s', async (specifier) => {
    const at = plantApp({
      'src/main.js': `module.exports = require('${specifier}');`,
      'src/utils.js': '',
      ...installed('dep', {})
    });
    const { infos } = await build([nodeResolve(), commonjs()]);
    expect(infos.map(({ message }) => at.strip(message))).toEqual([
      expect.stringMatching(/in src\/main\.js.*\n.*Did you mean/)
    ]);
  });

  test('an entry', async () => {
    plantApp({});
    const { error, infos } = await build([nodeResolve()], { input: 'src/mian.js' });
    expect(error.code).toBe('UNRESOLVED_ENTRY');
    expect(infos).toMatchObject([{ message: expect.stringContaining('Did you mean "src/main.js"?') }]);
  });
});

test.each([
  ['no built-in is imported', '', {}],
  ['browser is on', "import 'fs';", { browser: true, preferBuiltins: true }],
  ['the node condition is on', "import 'fs';", { exportConditions: ['node'] }]
])('no word of the node branch when %s', async (_title, extra, options) => {
  plantApp({
    'src/main.js': `import 'dep'; ${extra}`,
    ...installed('dep', { exports: { node: './n.js', default: './w.js' } }, ['n.js', 'w.js'])
  });
  expect((await build([nodeResolve(options)])).infos).toEqual([]);
});

test('advice lists no scope that is unlike the import', async () => {
  const at = plantApp({
    'src/main.js': "import '@ui/buton'; import '@ui/mneu'; import 'icons/hoem'; import 'icons/uesr';",
    ...installed('@ui/button', {}),
    ...installed('@ui/menu', {}),
    ...installed('@babel/core', {}),
    ...installed('icons', {}, ['home.js', 'user.js'])
  });
  const readdirSync = vi.fn(fs.readdirSync);
  const { infos } = await build([nodeResolve({ fs: { ...fs, readdirSync } })]);
  const meant = infos.map(({ meta }) => meta.fixes[0].specifier);
  expect(meant.sort()).toEqual(['@ui/button', '@ui/menu', 'icons/home', 'icons/user']);
  const listed = readdirSync.mock.calls.map(([folder]) => folder);
  expect(listed).not.toContain(at('node_modules/@babel'));
  expect(listed).toContain(at('node_modules/@ui'));
});

const MISSPELT = { 'src/main.js': "import 'dpe';", ...installed('dep', {}) };

test('trouble in wording advice does not fail the build', async () => {
  plantApp(MISSPELT);
  let calls = 0;
  const dedupe = () => {
    if (++calls > 2) throw new Error('Only advice asks this often.');
    return false;
  };
  const { error, warnings } = await build([nodeResolve({ dedupe })]);
  expect([error, warnings[0].code]).toEqual([undefined, 'UNRESOLVED_IMPORT']);
  expect(new Set(diagnosticErrors.splice(0).map(({ message }) => message))).toEqual(
    new Set(['Only advice asks this often.'])
  );
});

test('a plugin that another one adds to the config still advises', async () => {
  plantApp(MISSPELT);
  const preset = { options: (options) => ({ ...options, plugins: [...options.plugins, nodeResolve()] }) };
  expect((await build([preset])).warnings[0].message).toContain('Did you mean "dep"?');
});
