import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { watch } from 'rollup';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL, buildBarrels, counter, icons, isOutline, kit, run, USES_A } from '../support/barrels.js';
import { installed, plant } from '../support/tree.js';
import { startWatcher } from '../support/watch.js';

const ON = { lazyBarrels: true };
const SPARE = 'node_modules/kit/spare.js';
const savedBy = (name) =>
  fs.readFileSync(new URL(`../../fixtures/cache-v2-${name}.json`, import.meta.url), 'utf8');

test('a saved cache follows the option, the importer and the barrel', async () => {
  const at = plant({ ...kit(), 'main.js': USES_A });
  let cache;
  async function rebuild(options) {
    const result = await buildBarrels(options, { cache, after: [commonjs()] });
    cache = JSON.parse(JSON.stringify(result.cache));
    return [
      run(result.chunks).trim(),
      cache.modules.some(({ id, code }) => id === at(SPARE) && !isOutline(code)),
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

describe.each(['lazy-barrel', 'stand-ins', 'kept-require'])(
  'the cache-v2-%s of an earlier release',
  (name) => {
    test.each([true, false])('opens with lazyBarrels: %s', async (lazyBarrels) => {
      const at = plant(JSON.parse(savedBy(name)).files);
      const { cache } = JSON.parse(savedBy(name).replaceAll('<root>', at()));
      const buildWith = (more) =>
        buildBarrels({ lazyBarrels, platform: 'node' }, { after: [commonjs()], ...more });
      const [cached, fresh] = [await buildWith({ cache }), await buildWith({})];
      expect([cached.code, run(cached.chunks)]).toEqual([fresh.code, 'a\n']);
      expect(JSON.stringify(cached.cache)).not.toMatch(/lazy-barrel=|skipped-import/);
    });
  }
);

test.each([true, false])(
  'a twin that is needed later is loaded, with lazyBarrels: %s',
  async (lazyBarrels) => {
    const uses = (name) => ({ 'main.js': `import { ${name} } from 'kit'; console.log(${name});` });
    const at = plant({ ...icons(), ...uses('i0') });
    const { cache } = await buildBarrels(ON);
    at.write(uses('i30'));
    expect(run((await buildBarrels({ lazyBarrels }, { cache })).chunks)).toBe('ai30\n');
  }
);

test('a barrel of which nothing was skipped stays cached', async () => {
  plant({ ...kit(), 'main.js': "export * from 'kit';" });
  const { cache, loaded } = await buildBarrels(ON);
  expect([loaded.length, (await buildBarrels(ON, { cache })).loaded]).toEqual([5, []]);
});

test('watch mode follows the `sideEffects` of a skipped package', async () => {
  const at = plant({
    ...kit({ 'a.js': "import 'polyfill'; export const a = 1;" }),
    ...installed('polyfill', { sideEffects: false }, { 'index.js': "console.log('polyfill'); export {};" }),
    'src/main.js': USES_A
  });
  const { until } = await startWatcher(watch, [nodeResolve(ON)]);
  at.write({ 'node_modules/polyfill/package.json': { sideEffects: true } });
  await until((code) => code.includes('polyfill'));
});

test('watch mode follows an importer, and a skipped file that decides the order', async () => {
  const at = plant({
    ...kit({ 'index.js': `import './first.js'; ${BARREL}`, 'first.js': 'export {};' }),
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
