import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { installed, plantApp } from '../support/tree.js';
import { nodePath } from './nodes.js';
import { hostPath, PROJECT, read, run } from './programs.js';

const ROLLUPS = { 2: 'rollup2', 3: 'rollup3', 4: 'rollup', 5: 'rollup5' };
const MATRIX = [...[2, 3, 4].flatMap((rollup) => [18, 20, 24].map((node) => [rollup, node])), [5, 24]];

const cliOf = (rollup) => [hostPath(`${ROLLUPS[rollup]}/dist/bin/rollup`), '-c'];
const config = (options = '', more = '') => ({
  'rollup.config.mjs': `import { nodeResolve } from '${PROJECT}/dist/index.js';
    export default { input: 'src/main.js', output: { file: 'out.js' }, plugins: [nodeResolve(${options}), ${more}] };`
});

test.each(MATRIX)('Rollup %i on Node %i passes all cases', async (rollup, node) => {
  const { stdout } = await run(nodePath(node), [
    `${import.meta.dirname}/run-cases.js`,
    hostPath(ROLLUPS[rollup])
  ]);
  expect(JSON.parse(stdout)).toEqual({
    rollup: expect.stringMatching(new RegExp(`^${rollup}\\.`)),
    node: expect.stringMatching(new RegExp(`^v${node}\\.`)),
    count: 142,
    failures: []
  });
});

test.each([
  "import data from 'absent/a.json' with { type: 'json' }; console.log(data);",
  "import('absent/a.json', { with: { type: 'json' } });"
])("Rollup 5 fails under `unresolved: 'error'` for %s", async (code) => {
  plantApp({ ...config("{ unresolved: 'error' }"), 'src/main.js': code });
  await expect(run(nodePath(24), cliOf(5))).rejects.toThrow('would be left external');
});

describe.each([
  [2, 18],
  [3, 18],
  [4, 20],
  [5, 24]
])('Rollup %i on Node %i', (rollup, node) => {
  test('a failed import', async () => {
    plantApp({ ...config('{ jsnext: true }'), 'src/main.js': "import './utlis';", 'src/utils.js': '' });
    const { stderr } = await run(nodePath(node), cliOf(rollup)).catch((error) => error);
    expect(stderr).toMatch(/Could not resolve ["']\.\/utlis/);
    expect(stderr).toContain('Did you mean "./utils"?');
  });

  test('a file that is external, imported and required is not loaded', async () => {
    plantApp({
      'rollup.config.mjs': `import { nodeResolve } from '${PROJECT}/dist/index.js';
        import commonjs from '${PROJECT}/node_modules/@rollup/plugin-commonjs/dist/es/index.js';
        const loads = { name: 'loads', load: (id) => void (id.endsWith('dep/index.js') && console.log(id)) };
        export default { input: 'src/main.js', external: /node_modules/, output: { file: 'out.js' }, plugins: [nodeResolve(), loads, commonjs()] };`,
      'src/main.js': "import 'dep'; import './old.js';",
      'src/old.js': "require('dep');",
      ...installed('dep', {}, { 'index.js': '' })
    });
    expect((await run(nodePath(node), cliOf(rollup))).stdout).toBe('');
    expect(read('out.js')).toContain("import 'dep'");
  });

  test('a named import from an emptied module', async () => {
    plantApp({
      ...config('{ browser: true }'),
      'package.json': { browser: { fs: false } },
      'src/main.js': "export { open } from 'fs';"
    });
    await run(nodePath(node), [...cliOf(rollup), '--failAfterWarnings']);
    expect(read('out.js')).toContain('.open');
  });

  // Rollup 2 has no `onLog` hook, in which a plugin could add to a warning.
  test.skipIf(rollup === 2).each([
    ['rollup', 'stderr', 'stdout'],
    ['watch', 'stdout']
  ])('%s() with only onwarn gives the advice on %s', async (call, stream, silent) => {
    plantApp({ 'src/main.js': "import 'dpe';", ...installed('dep', {}) });
    const script = `const started = require('${hostPath(ROLLUPS[rollup])}').${call}({
        input: 'src/main.js', output: { dir: 'out' }, plugins: [require('${PROJECT}')()], onwarn: ({ message }) => console.error(message) });
      started.on?.('event', ({ code }) => code === 'END' && started.close());`;
    expect(await run(nodePath(node), ['-e', script])).toMatchObject({
      [stream]: expect.stringContaining('Did you mean "dep"?'),
      ...(silent && { [silent]: '' })
    });
  });

  test("a watched build may resolve from generateBundle, and removes a killed watcher's leftovers", async () => {
    const late =
      "{ name: 'late', async generateBundle() { await this.resolve('dep', process.cwd() + '/src/main.js'); } }";
    const at = plantApp({ ...config('', late), ...installed('dep', {}), 'temporary/keep': '' });
    const signalFolders = () => fs.readdirSync('temporary').filter((name) => name.startsWith('node-resolve'));
    for (const signal of ['SIGKILL', 'SIGINT']) {
      const watcher = spawn(nodePath(node), [...cliOf(rollup), '--watch'], {
        env: { ...process.env, TMPDIR: at('temporary') }
      });
      onTestFinished(() => void watcher.kill());
      await expect.poll(() => fs.existsSync('out.js'), { timeout: 10_000 }).toBe(true);
      expect(signalFolders()).toEqual([expect.stringContaining(`-${watcher.pid}-`)]);
      watcher.kill(signal);
      await once(watcher, 'exit');
      at.remove('out.js');
    }
  });

  test('rollup --watch', async () => {
    const at = plantApp({
      ...config(),
      'src/main.js': "import 'dep'; import './a';",
      ...installed('dep', { main: '1.js' }, { '1.js': "console.log('one');", '2.js': "console.log('two');" })
    });
    const watcher = spawn(nodePath(node), [...cliOf(rollup), '--watch']);
    onTestFinished(() => void watcher.kill());
    await new Promise((resolve) =>
      watcher.stderr.on('data', (text) => String(text).includes('Could not resolve') && resolve())
    );
    const steps = [
      [{ 'src/a.js': "console.log('plain');" }, /one.*plain/s],
      [{ 'node_modules/dep/package.json': { main: '2.js' } }, /two.*plain/s],
      [{ 'src/a.mjs': "console.log('better');" }, /two.*better/s],
      [{ 'node_modules/dep/package.json': { main: '2.js', sideEffects: false } }, /^console.log\('better'\)/]
    ];
    for (const [files, code] of steps) {
      await sleep(400);
      at.write(files);
      await expect
        .poll(() => (fs.existsSync('out.js') ? read('out.js') : ''), { timeout: 10_000 })
        .toMatch(code);
    }
  });
});

test('Rollup 5 with import attributes', async () => {
  const reporter = `{ moduleParsed({ id }) { if (id.includes('dep')) console.log(id.endsWith('.js'), this.resolver.getPackageInfoForId(id).packageJson.name); },
    buildStart({ plugins }) { this.resolver = plugins[0]; } }`;
  plantApp({
    ...config('{ browser: true }', reporter),
    'package.json': { browser: { gone: false } },
    'src/main.js':
      "export { default } from 'dep' with { flavour: 'a/b' }; export { x } from 'gone' with { flavour: 'c' }; import 'pure' with { flavour: 'd' };",
    ...installed(
      'dep',
      {},
      { 'index.js': "export { default } from './inner';", 'inner.js': 'export default 42;' }
    ),
    ...installed('pure', { sideEffects: false }, { 'index.js': "console.log('effect');" })
  });
  const { stdout } = await run(nodePath(24), cliOf(5));
  expect(stdout.trim().split('\n').sort()).toEqual(['false dep', 'true dep']);
  expect(read('out.js')).toContain('42');
  expect(read('out.js')).not.toContain('effect');
});

test.each([
  [2, 18],
  [3, 18],
  [4, 20],
  [5, 24]
])('Rollup %i on Node %i writes a kept require() as it writes an import', async (rollup, node) => {
  plantApp({
    'package.json': { dependencies: { dep: '1' } },
    ...installed('dep', {}, { 'index.js': '', 'next.js': "console.log('next');" }),
    'src/main.js': "console.log('starts'); (() => require('dep'))();",
    'rollup.config.mjs': `import commonjs from '${PROJECT}/node_modules/@rollup/plugin-commonjs/dist/es/index.js';
      import { nodeResolve } from '${PROJECT}/dist/index.js';
      const paths = (id, more) => ${rollup >= 5 ? 'more.attributes && ' : ''}id + '/next.js';
      export default {
        input: 'src/main.js',
        output: [{ file: 'out.mjs', paths }, { file: 'out.cjs', format: 'cjs', exports: 'auto', paths }],
        plugins: [nodeResolve({ externals: true, platform: 'node' }), commonjs()]
      };`
  });
  await run(nodePath(node), cliOf(rollup));
  for (const file of ['out.mjs', 'out.cjs'])
    expect((await run(nodePath(node), [file])).stdout).toBe('starts\nnext\n');
});
