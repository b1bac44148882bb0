import { setTimeout as sleep } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { memfs } from 'memfs';
import { watch } from 'rollup';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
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
  const { fs } = memfs(
    {
      'node_modules/dep/package.json': '{ "main": "old.js" }',
      'node_modules/dep/old.js': "console.log('old');",
      'node_modules/dep/new.js': "console.log('new');"
    },
    at()
  );
  const loader = { load: (id) => (id.includes('node_modules') ? fs.readFileSync(id, 'utf8') : null) };
  const { until } = await startWatcher(watch, [nodeResolve({ fs }), loader]);
  fs.writeFileSync(at('node_modules/dep/package.json'), '{ "main": "new.js" }');
  await until(saysNew);
});

test('it adds no signal handler', async () => {
  plantApp({});
  const count = () => ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => process.listenerCount(signal));
  const before = count();
  await startWatcher(watch, [nodeResolve()]);
  expect(count()).toEqual(before);
});
