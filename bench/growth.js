// How time and memory grow: with the size of a project, with awkward shapes, and over many rebuilds.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { rollup, watch } from 'rollup';
import { CONTENDERS } from './contenders.js';
import { appOptions } from './corpus.js';
import { deepFolders, manyExports, monorepo, wideFolder } from './generated.js';
import { NODES, printTable, sample, show, summarise } from './measure.js';
import { CACHE, saveRecording } from './recordings.js';

const ROOT = path.join(CACHE, 'growth');

function measure(generate, ...sizes) {
  fs.rmSync(ROOT, { recursive: true, force: true });
  saveRecording('growth', generate(ROOT, ...sizes));
  const { ours } = sample(NODES[0], 'grow', ['ours'], 'growth', 5);
  const [cached] = sample(NODES[0], 'grow-cached', ['ours'], 'growth', 1).ours;
  fs.rmSync(ROOT, { recursive: true });
  return { time: summarise(ours, 'time'), heap: summarise(ours, 'heap').median, withMeta: cached.heap };
}

function monorepos() {
  const layouts = { flat: [false], linked: [true], 'flat, a tenth unresolved': [false, true] };
  const rows = Object.entries(layouts).flatMap(([layout, flags]) =>
    [10_000, 30_000, 100_000].map((modules) => {
      const { time, heap, withMeta } = measure(monorepo, modules, ...flags);
      return [
        layout,
        modules,
        show(time),
        ((time.median * 1000) / modules).toFixed(0),
        (heap / modules).toFixed(0),
        (withMeta / modules).toFixed(0)
      ];
    })
  );
  printTable(
    'Monorepos',
    ['layout', 'modules', 'ms', 'µs a module', 'bytes kept a module', 'with `meta`'],
    rows
  );
}

function shapes() {
  const rows = [
    ['one import from a folder of N files', wideFolder, 10, 50_000],
    ['100 imports through N exports keys', manyExports, 100, 10_000],
    ['one import from each of N levels', deepFolders, 6, 60]
  ].map(([title, generate, ...sizes]) => [
    title,
    ...sizes.flatMap((size) => [size, show(measure(generate, size).time)])
  ]);
  printTable('Awkward shapes', ['shape', 'N', 'ms', 'N', 'ms'], rows);
}

async function rebuilds() {
  const options = appOptions('lodash', CONTENDERS.ours());
  const heaps = [];
  let cache;
  for (let build = 1; build <= 200; build++) {
    ({ cache } = await rollup({ ...options, cache }));
    if (build % 50 !== 0 && build !== 10) continue;
    globalThis.gc();
    heaps.push([build, (process.memoryUsage().heapUsed / 2 ** 20).toFixed(1)]);
  }
  printTable(
    'Rebuilds of lodash',
    ['after build', ...heaps.map(([build]) => build)],
    [['heap (MiB)', ...heaps.map(([, heap]) => heap)]]
  );
}

async function watchedPaths() {
  const watcher = watch({ ...appOptions('mui', CONTENDERS.ours()), output: {}, watch: { skipWrite: true } });
  const { result } = await new Promise((resolve, reject) =>
    watcher.on('event', (event) =>
      event.code === 'ERROR' ? reject(event.error) : event.result && resolve(event)
    )
  );
  const modules = new Set(result.cache.modules.map(({ id }) => id));
  const polled = new Set();
  const { statSync } = fs;
  fs.statSync = (file, options) => (polled.add(file), statSync(file, options));
  await sleep(3000);
  fs.statSync = statSync;
  // The median second, since V8 collects the build's garbage at some point while it is idle.
  const seconds = [];
  while (seconds.length < 9) {
    const start = process.cpuUsage();
    await sleep(1000);
    const { user, system } = process.cpuUsage(start);
    seconds.push({ percent: (user + system) / 10_000 });
  }
  await watcher.close();
  const added = result.watchFiles.filter((file) => !modules.has(file)).length;
  const row = [
    result.watchFiles.length - added,
    added,
    polled.size,
    `${summarise(seconds, 'percent').median.toFixed(1)}%`
  ];
  printTable(
    'Watching mui',
    [
      'files that Rollup watches anyway',
      'files that we add',
      'folders and manifests polled',
      'idle use of one core'
    ],
    [row]
  );
}

await watchedPaths();
await rebuilds();
shapes();
monorepos();
