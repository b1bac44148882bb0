import { setTimeout as sleep } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { watch } from 'rollup';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { CHANGES } from '../support/changes.js';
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
