import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test, vi } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { SITUATIONS } from '../support/situations.js';
import { stage } from '../support/stage.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const manual = fs.readFileSync(new URL('../../docs/troubleshooting.md', import.meta.url), 'utf8');

describe.each(SITUATIONS)('$title', (situation) => {
  test('is explained in one log, and each fix works', async () => {
    const { logs, fixes } = await stage(situation);
    expect(logs).toMatchObject([{ pluginCode: situation.code }]);
    for (const text of situation.says) expect(logs[0].message).toContain(text);
    if (situation.isInManual) expect(manual.includes(logs[0].message), logs[0].message).toBe(true);
    for (const fix of fixes) expect((await stage(situation, fix)).problems, JSON.stringify(fix)).toEqual([]);
  });
});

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
  ['browser is on', "import 'fs';", { browser: true }],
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

describe('trace', () => {
  const files = {
    'src/main.js': "import 'dep/x'; import 'deputy';",
    ...installed('dep', { exports: { './*': { import: './*.js' } } }, ['x.js']),
    ...installed('deputy', {})
  };

  test.each([
    [true, 3],
    [['dep'], 1],
    ['dep/x', 1],
    [[/^dep/], 2],
    [false, 0]
  ])('%s traces %i imports', async (trace, count) => {
    plantApp(files);
    expect((await build([nodeResolve({ trace })])).infos).toHaveLength(count);
  });

  test('it shows each step', async () => {
    const at = plantApp(files);
    const [log] = (await build([nodeResolve({ trace: 'dep' })])).infos;
    expect(at.strip(log.message).split('\n  ').slice(1)).toEqual([
      'searched node_modules/dep',
      'read node_modules/dep/package.json',
      'took the "exports" key "./*", condition "import": "./x.js"',
      'found node_modules/dep/x.js',
      'chose node_modules/dep/x.js'
    ]);
  });
});

describe('duplicates', () => {
  const files = {
    'src/main.js': "export { default as a } from 'dep'; export { default as b } from 'mid';",
    ...installed('dep', { version: '2.0.0' }),
    ...installed('mid', {}, { 'index.js': "module.exports = require('dep');" }),
    ...installed(
      'dep',
      { version: '1.0.0' },
      { 'index.js': 'module.exports = 1;' },
      'node_modules/mid/node_modules'
    )
  };
  const run = (options) => build([nodeResolve(options), commonjs()]);

  test('names the versions, the importers and the fix', async () => {
    const at = plantApp(files);
    const { warnings } = await run({ duplicates: 'warn' });
    expect(warnings.map(({ message }) => at.strip(message).split('\n  ').slice(1))).toEqual([
      [
        '1.0.0 at node_modules/mid/node_modules/dep, imported by node_modules/mid/index.js',
        '2.0.0 at node_modules/dep, imported by src/main.js',
        "To bundle one copy, add `dedupe: ['dep']`."
      ]
    ]);
  });

  test('can fail the build, is off by default, and is cured by dedupe', async () => {
    plantApp(files);
    expect((await run({ duplicates: 'error' })).error.pluginCode).toBe('DUPLICATE_PACKAGE');
    expect((await run({})).warnings).toEqual([]);
    expect((await run({ duplicates: 'error', dedupe: ['dep'] })).error).toBeUndefined();
  });
});
