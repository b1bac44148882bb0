import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { memfs } from 'memfs';
import { watch } from 'rollup';
import del from 'rollup-plugin-delete';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';
import { saysNew, startWatcher } from '../support/watch.js';

test.each(CHANGES)('$title, after a cached rebuild', async ({ specifier, files, change, options }) => {
  const at = plantApp({
    ...files,
    'src/main.js': "import './other.js'; import './importer.js';",
    'src/other.js': '',
    'src/importer.js': `import '${specifier}';`
  });
  const { builds, until } = await startWatcher(watch, [nodeResolve(options)]);
  at.write({ 'src/other.js': '// edited' });
  await until(() => builds.length > 1);
  expect(builds.at(-1)).not.toSatisfy(saysNew);
  change(at);
  await until(saysNew);
});

test.each(CHANGES.filter(({ title }) => /exports|better|installed/.test(title)))(
  '$title, behind a require()',
  async ({ specifier, files, change }) => {
    const at = plantApp({ ...files, 'src/main.js': `require('${specifier}');` });
    const { until } = await startWatcher(watch, [nodeResolve(), commonjs()]);
    change(at);
    await until(saysNew);
  }
);

test('a config that starts to matter for a cached module is watched', async () => {
  const leadingTo = (file) => ({ compilerOptions: { paths: { alias: [file] } } });
  const at = plantApp({
    'src/main.js': "import '../lib/index.js';",
    'lib/index.js': "import 'alias';",
    'lib/old.js': "console.log('old');",
    'lib/new.js': "console.log('new');",
    'lib/tsconfig.json': leadingTo('./old.js'),
    'lib/base.json': leadingTo('./old.js')
  });
  const { builds, until } = await startWatcher(watch, [nodeResolve({ tsconfig: true })]);
  at.write({ 'lib/tsconfig.json': { extends: './base.json' } });
  await until(() => builds.length > 1);
  at.write({ 'lib/base.json': leadingTo('./new.js') });
  await until(saysNew);
});

test.each(['export {};', 'exports.a = 1;'])('a module with `%s` follows its sideEffects', async (ending) => {
  const at = plantApp({
    'src/main.js': "import 'dep';",
    ...installed('dep', {}, { 'index.js': `console.log(1); ${ending}` })
  });
  const { until } = await startWatcher(watch, [nodeResolve(), commonjs()]);
  for (const sideEffects of [false, true, false]) {
    at.write({ 'node_modules/dep/package.json': { sideEffects } });
    await until((code) => code.includes('console') === sideEffects);
  }
});

test('each awaited name in a folder is noticed, and only its importer is transformed again', async () => {
  const at = plantApp({
    'src/main.js': "import './one.js'; import './two.js';",
    'src/one.js': "import './a';",
    'src/two.js': "import './b';",
    'src/a.js': '',
    'src/b.js': ''
  });
  let transformed = [];
  const { builds, until } = await startWatcher(watch, [
    nodeResolve(),
    { transform: (_code, id) => void transformed.push(at.strip(id)) }
  ]);
  transformed = [];
  at.write({ 'src/b.mjs': "console.log('new');" });
  await until(saysNew);
  expect(transformed).toEqual(['src/two.js', 'src/b.mjs']);

  const count = builds.length;
  at.write({ 'src/unrelated.js': '' });
  await sleep(800);
  expect(builds).toHaveLength(count);
});

test('watch.include still lets a missing file start a rebuild', async () => {
  const at = plantApp({ 'src/main.js': "import './a.js';" });
  const { until } = await startWatcher(watch, [nodeResolve()], { watch: { include: 'src/**' } });
  at.write({ 'src/a.js': "console.log('new');" });
  await until(saysNew);
});

test.each([undefined, { include: ['src/**', 'package.json'] }])(
  'a build number in package.json does not keep it busy (%j)',
  async (options) => {
    const at = plantApp({});
    let number = 0;
    const stamper = {
      writeBundle: async () =>
        void (await sleep(50), at.write({ 'package.json': { name: 'app', build: ++number } }))
    };
    const { builds } = await startWatcher(watch, [nodeResolve(), stamper], { watch: options });
    await sleep(900);
    expect(builds.length).toBeLessThanOrEqual(options ? 3 : 1);
  }
);

test('two configs that share an instance are watched apart, and closed apart', async () => {
  const at = plantApp({ ...CHANGES[0].files, 'src/main.js': "import 'dep';" });
  const plugin = nodeResolve();
  const [first, second] = await Promise.all(
    [1, 2].map((index) => startWatcher(watch, [plugin], { output: { dir: `out${index}` } }))
  );
  // Nor does a plain build beside them disturb either.
  await build([plugin]);
  CHANGES[0].change(at);
  await Promise.all([first.until(saysNew), second.until(saysNew)]);
  await first.close();
  at.write(CHANGES[0].files);
  await second.until((code) => code.includes('old'));
});

test('`externals` follows package.json', async () => {
  const at = plantApp({ ...installed('dep', {}), 'src/main.js': "export { default } from 'dep';" });
  const { until } = await startWatcher(watch, [nodeResolve({ externals: true })]);
  at.write({ 'package.json': { dependencies: { dep: '1' } } });
  await until((code) => code.includes("from 'dep'"));
});

test('`fallback` gives way to a package that is installed later', async () => {
  const at = plantApp({ 'src/main.js': "import 'dep';" });
  const { until } = await startWatcher(watch, [nodeResolve({ fallback: { dep: false } })]);
  at.write(installed('dep', {}, { 'index.js': "console.log('new');" }));
  await until(saysNew);
});

test('a file system in memory is watched too', async () => {
  const at = plantApp({ 'src/main.js': "import 'dep';" });
  const { fs: memory } = memfs(
    {
      'node_modules/dep/package.json': '{ "main": "old.js" }',
      'node_modules/dep/old.js': "console.log('old');",
      'node_modules/dep/new.js': "console.log('new');"
    },
    at()
  );
  const loader = { load: (id) => (id.includes('node_modules') ? memory.readFileSync(id, 'utf8') : null) };
  const { until } = await startWatcher(watch, [nodeResolve({ fs: memory }), loader]);
  memory.writeFileSync(at('node_modules/dep/package.json'), '{ "main": "new.js" }');
  await until(saysNew);
});

test('close() during an `options` hook leaves nothing polling', async () => {
  const at = plantApp({ 'src/main.js': "import 'absent';" });
  let [starts, ends] = [0, 0];
  const closer = {
    options: async () => void (++starts === 2 && (await close())),
    buildEnd: () => void ends++
  };
  const { close } = await startWatcher(watch, [nodeResolve(), closer]);
  at.write({ 'src/main.js': "import 'absent'; // edited" });
  await expect.poll(() => ends).toBe(2);
  const statSync = vi.spyOn(fs, 'statSync');
  await sleep(700);
  expect(statSync.mock.calls.filter(([file]) => String(file).startsWith(at()))).toEqual([]);
  statSync.mockRestore();
});

test('a watcher that writes nothing still follows the disk', async () => {
  const at = plantApp({ ...CHANGES[0].files, 'src/main.js': "import 'dep';" });
  const seen = [];
  const watcher = watch({
    input: 'src/main.js',
    plugins: [nodeResolve(), { transform: (code) => void seen.push(code) }],
    watch: { skipWrite: true }
  });
  onTestFinished(() => watcher.close());
  await expect.poll(() => seen).toHaveLength(2);
  CHANGES[0].change(at);
  await expect.poll(() => seen.at(-1), { timeout: 10_000 }).toSatisfy(saysNew);
});

test('it adds no signal handler', async () => {
  plantApp({});
  const count = () => ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => process.listenerCount(signal));
  const before = count();
  await startWatcher(watch, [nodeResolve()]);
  expect(count()).toEqual(before);
});

describe('no rebuild starts', () => {
  async function countBuilds(plugins, options, change = () => {}) {
    const { builds } = await startWatcher(watch, plugins, options);
    change();
    await sleep(900);
    return builds.length;
  }

  test.each([undefined, { include: ['src/**', 'out/**'] }])(
    'when a plugin clears the output that an external import points into (%j)',
    async (options) => {
      plantApp({
        'package.json': { name: 'tool', exports: './out/main.js' },
        'src/main.js': 'export const a = 1;',
        'src/cli.js': "export { a } from 'tool';"
      });
      const config = { input: ['src/main.js', 'src/cli.js'], external: [/out.main/], watch: options };
      expect(await countBuilds([del({ targets: 'out/*' }), nodeResolve()], config)).toBe(1);
    }
  );

  test('for its own output, though a plugin has probed for it', async () => {
    const at = plantApp({});
    const prober = {
      async transform() {
        await this.resolve('../out/main.js', at('src/main.js'));
      }
    };
    expect(await countBuilds([del({ targets: 'out' }), nodeResolve(), prober])).toBe(1);
  });

  test.each([
    ['dep/a', (id) => id.includes('node_modules'), 'node_modules/dep/a.mjs'],
    ['./late.js', (id, _importer, isResolved) => isResolved && id.endsWith('late.js'), 'src/late.js']
  ])('for a new file that the external %s could mean', async (specifier, external, file) => {
    const at = plantApp({ 'src/main.js': `import '${specifier}';`, ...installed('dep', {}, ['a.js']) });
    expect(await countBuilds([nodeResolve()], { external }, () => at.write({ [file]: '' }))).toBe(1);
  });
});

test('a plugin that copies `output` leaves one watcher', async () => {
  const at = plantApp({ 'temporary/keep': '' });
  vi.stubEnv('TMPDIR', at('temporary'));
  const copier = { options: (options) => ({ ...options, output: structuredClone(options.output) }) };
  const { builds, until } = await startWatcher(watch, [copier, nodeResolve()]);
  at.write({ 'src/main.js': '// edited' });
  await until(() => builds.length > 1);
  vi.unstubAllEnvs();
  expect(fs.readdirSync('temporary').filter((name) => name !== 'keep')).toHaveLength(1);
});

describe('a rebuild that trusts the watcher', () => {
  const editEntry = (at, code) => at.write({ 'src/main.js': `${code} console.log('edited');` });

  test('resolves only the imports of the edited module', async () => {
    const at = plantApp({
      'src/main.js': "import './a.js';",
      'src/a.js': "import 'dep'; import 'absent';",
      ...installed('dep', {})
    });
    const dedupe = vi.fn(() => false);
    const { until } = await startWatcher(watch, [nodeResolve({ dedupe })]);
    dedupe.mockClear();
    editEntry(at, "import './a.js';");
    await until((code) => code.includes('edited'));
    expect(dedupe.mock.calls).toEqual([['./a.js']]);
  });

  test.each(CHANGES)('sees $title from a later buildStart', async ({ specifier, files, change, options }) => {
    const main = "import './importer.js';";
    const at = plantApp({ ...files, 'src/main.js': main, 'src/importer.js': `import '${specifier}';` });
    let starts = 0;
    const generator = { buildStart: () => void (++starts === 2 && change(at)) };
    const { builds, until } = await startWatcher(watch, [nodeResolve(options), generator]);
    editEntry(at, main);
    await until(() => builds.length > 1);
    expect(builds[1]).toSatisfy(saysNew);
  });

  test('sees a package that is replaced by a link, and a change behind an external', async () => {
    const main = "import './a.js';";
    const at = plantApp({
      'src/main.js': main,
      'src/a.js': "import 'dep';",
      ...installed('dep', {}),
      ...installed('dep', {}, { 'index.js': "console.log('new');" }, 'checkout')
    });
    const { until } = await startWatcher(watch, [nodeResolve()], { external: [/node_modules/] });
    at.remove('node_modules/dep');
    at.write({ 'node_modules/dep': link('../checkout/dep') });
    editEntry(at, main);
    await until(saysNew);
  });

  test('knows the flag of an edited module', async () => {
    const at = plantApp({
      'package.json': { sideEffects: false },
      'src/main.js': "import './a.js';",
      'src/a.js': ''
    });
    const { builds, until } = await startWatcher(watch, [nodeResolve()]);
    at.write({ 'src/a.js': "console.log('new');" });
    await until(() => builds.length > 1);
    at.write({ 'package.json': { sideEffects: true } });
    await until(saysNew);
  });

  test('checks a module later that another plugin has vouched for', async () => {
    const main = "import './a.js';";
    const at = plantApp({
      'src/main.js': main,
      'src/a.js': "import 'dep';",
      ...installed(
        'dep',
        { main: 'old.js' },
        { 'old.js': "console.log('old');", 'new.js': "console.log('new');" }
      )
    });
    let vouches = true;
    const voucher = {
      shouldTransformCachedModule: { order: 'pre', handler: () => (vouches ? false : null) }
    };
    const { builds, until } = await startWatcher(watch, [voucher, nodeResolve()]);
    at.write({ 'node_modules/dep/package.json': { main: 'new.js' } });
    await until(() => builds.length > 1);
    expect(builds.at(-1)).not.toSatisfy(saysNew);
    vouches = false;
    editEntry(at, main);
    await until(saysNew);
  });

  test('still reports both builds of a package', async () => {
    const at = plantApp({
      'src/main.js': "import './a.js';",
      'src/a.js': "import 'dep';",
      'src/b.cjs': "require('dep');",
      ...installed(
        'dep',
        { exports: { import: './a.mjs', require: './a.cjs' } },
        { 'a.mjs': 'console.log(1);', 'a.cjs': 'console.log(2);' }
      )
    });
    const { until } = await startWatcher(watch, [nodeResolve({ duplicates: 'error' }), commonjs()]);
    editEntry(at, "import './a.js'; import './b.cjs';");
    await until((code) => code.includes('bundled in both of its builds'));
  });
});
