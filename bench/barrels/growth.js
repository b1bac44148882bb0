// How lazyBarrels grows with the input, and what the option costs a watch rebuild.
import commonjs from '@rollup/plugin-commonjs';
import { rollup, watch } from 'rollup';
import { nodeResolve } from '../../dist/index.js';
import { installed, plant, removeTrees } from '../../test/support/tree.js';
import { printTable, summarise } from '../measure.js';

const range = (count, each) => Array.from({ length: count }, (_, index) => each(index));
const lines = (count, each) => range(count, each).join('\n');
const filesOf = (count, each) => Object.fromEntries(range(count, each));
const leaves = (count) =>
  filesOf(count, (n) => [
    `m${n}.js`,
    `import { one } from './shared.js'; export const m${n} = () => one + ${n};`
  ]);
const uses = (names) => `import { ${names} } from 'kit'; console.log(${names});`;
const kit = (files) =>
  installed('kit', { sideEffects: false }, { 'shared.js': 'export const one = 1;', ...files });
const byName = (n) => `export { m${n} } from './m${n}.js';`;

const SHAPES = {
  names: (size) => ({
    ...kit({ ...leaves(size), 'index.js': lines(size, byName) }),
    'main.js': uses(range(size / 10, (n) => `m${n}`))
  }),
  twins: (size) => ({ ...kit({ ...leaves(size), 'index.js': lines(size, byName) }), 'main.js': uses('m0') }),
  importers: (size) => ({
    ...kit({ ...leaves(1000), 'index.js': lines(1000, byName) }),
    ...filesOf(size, (n) => [`app${n}.js`, uses(`m${n % 100}`)]),
    'main.js': lines(size, (n) => `import './app${n}.js';`)
  }),
  stars: (size) => ({
    ...kit({ ...leaves(size), 'index.js': lines(size, (n) => `export * from './m${n}.js';`) }),
    'main.js': uses(range(size / 100, (n) => `m${n}`))
  }),
  // Rollup itself recurses through nested barrels, which limits their depth.
  depth: (size) => ({
    ...kit({
      ...leaves(size),
      ...filesOf(size / 10, (level) => [
        level === 0 ? 'index.js' : `level${level}.js`,
        lines(10, (n) => byName(level * 10 + n)) +
          (level + 1 < size / 10 ? `export * from './level${level + 1}.js';` : '')
      ])
    }),
    'main.js': uses(`m${size - 1}`)
  })
};

async function timeBuild(lazyBarrels) {
  const start = performance.now();
  const plugins = [nodeResolve({ lazyBarrels }), commonjs()];
  await (await rollup({ input: 'main.js', cache: false, onLog() {}, plugins })).generate({});
  return { time: performance.now() - start };
}

async function medianOf(rounds, measure, field = 'time') {
  const samples = [];
  for (let round = 0; round < rounds; round++) samples.push(await measure());
  return summarise(samples, field).median;
}

const rows = [];
for (const [name, treeOf] of Object.entries(SHAPES)) {
  for (const size of [600, 6000]) {
    plant(treeOf(size));
    const on = await medianOf(3, () => timeBuild(true));
    const off = await timeBuild(false);
    rows.push([name, size, off.time.toFixed(0), on.toFixed(0)]);
    process.chdir('..');
    removeTrees();
  }
}
printTable('Growth', ['more', 'files', 'ms: off', 'on'], rows);

/** The median rebuild after an edit of the entry. */
async function timeRebuilds(at, main, lazyBarrels) {
  const watcher = watch({
    input: 'main.js',
    output: { dir: 'out' },
    onLog() {},
    plugins: [nodeResolve({ lazyBarrels }), commonjs()]
  });
  const built = () =>
    new Promise((resolve) =>
      watcher.on('event', (event) => event.code === 'BUNDLE_END' && resolve({ time: event.duration }))
    );
  await built();
  let edits = 0;
  const time = await medianOf(9, async () => {
    watcher.removeAllListeners();
    await new Promise((resolve) => setTimeout(resolve, 200));
    at.write({ 'main.js': `${main} console.log(${++edits});` });
    return built();
  });
  await watcher.close();
  return time;
}

const rebuilds = [];
for (const [name, count] of [
  ['a tenth', 100],
  ['all', 1000]
]) {
  const main = uses(range(count, (n) => `m${n}`));
  const at = plant({ ...SHAPES.names(1000), 'main.js': main });
  const times = { false: [], true: [] };
  for (const isOn of [false, true, true, false, false, true])
    times[isOn].push({ time: await timeRebuilds(at, main, isOn) });
  rebuilds.push([name, ...Object.values(times).map((samples) => summarise(samples, 'time').median)]);
  process.chdir('..');
  removeTrees();
}
printTable('A watch rebuild with a barrel of 1,000', ['names used', 'ms: off', 'on'], rebuilds);
