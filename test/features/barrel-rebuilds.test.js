import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { watch } from 'rollup';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL, buildBarrels, counter, kit, run, USES_A } from '../support/barrels.js';
import { plant } from '../support/tree.js';
import { startWatcher } from '../support/watch.js';

const ON = { lazyBarrels: true };
const SPARE = 'node_modules/kit/spare.js';
const WITH_COPY = fs.readFileSync(
  new URL('../../fixtures/cache-v2-lazy-barrel.json', import.meta.url),
  'utf8'
);

test('a saved cache follows the option, the importer and the barrel', async () => {
  const at = plant({ ...kit(), 'main.js': USES_A });
  let cache;
  async function rebuild(options) {
    const result = await buildBarrels(options, { cache, after: [commonjs()] });
    cache = JSON.parse(JSON.stringify(result.cache));
    return [
      run(result.chunks).trim(),
      cache.modules.some(({ id }) => id === at(SPARE)),
      result.loaded.includes('main.js')
    ];
  }
  expect(await rebuild({})).toEqual(['a', true, true]);
  expect(await rebuild(ON)).toEqual(['a', false, false]);
  expect(await rebuild(ON)).toEqual(['a', false, false]);
  at.write({ 'main.js': "import { b } from 'kit'; console.log(b);" });
  expect(await rebuild(ON)).toEqual(['b', false, true]);
  at.write({ 'node_modules/kit/index.js': "export { a as b } from './a.js'; export * from './spare.js';" });
  expect(await rebuild(ON)).toEqual(['a', false, false]);
  expect(await rebuild({})).toEqual(['a', true, false]);
});

test.each([true, false])(
  'a cache that holds a "?lazy-barrel=" copy opens with lazyBarrels: %s',
  async (lazyBarrels) => {
    const at = plant(JSON.parse(WITH_COPY).files);
    const { cache } = JSON.parse(WITH_COPY.replaceAll('<root>', at()));
    const [cached, fresh] = [
      await buildBarrels({ lazyBarrels }, { cache }),
      await buildBarrels({ lazyBarrels })
    ];
    expect([cached.code, run(cached.chunks)]).toEqual([fresh.code, 'a\n']);
    expect(JSON.stringify(cached.cache)).not.toContain('?lazy-barrel=');
  }
);

test('watch mode follows an importer, and a skipped file that decides the order', async () => {
  const at = plant({
    ...kit({ 'index.js': `import './first.js'; ${BARREL}`, 'first.js': '' }),
    'src/main.js': USES_A
  });
  const loaded = [];
  const { until } = await startWatcher(watch, [nodeResolve(ON), commonjs(), counter(loaded)]);
  at.write({ 'src/main.js': "import { a, b } from 'kit'; console.log(a, b);" });
  await until((code) => /const a.*const b/s.test(code));
  at.write({ 'node_modules/kit/first.js': "import './b.js';" });
  await until((code) => /const b.*const a/s.test(code));
  expect(loaded.join()).not.toMatch(/spare|first/);
});
