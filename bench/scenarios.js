// Whole builds off the main path. Each has a tree to plant, and contenders that give what they have measured.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CONTENDERS } from './contenders.js';
import { aliasedApp, manyPackages, missingPackages, misspeltIcons } from './generated.js';
import { CACHE, hostPath } from './recordings.js';

const require = createRequire(import.meta.url);
const REBUILDS = 15;
const rootOf = (name) => path.join(CACHE, name);

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { time: performance.now() - start, result };
}

async function buildWithFailures(contender, tree) {
  const { rollup } = await import('rollup');
  const input = path.join(rootOf(tree), 'main.js');
  let warnings = 0;
  const onLog = (level) => void (level === 'warn' && warnings++);
  const { time } = await timed(() => rollup({ input, onLog, plugins: [CONTENDERS[contender]()] }));
  return { time, check: warnings };
}

async function buildWithVite(contender) {
  const vite = await import(hostPath('vite8/dist/node/index.js'));
  const { time, result } = await timed(() =>
    vite.build({
      root: rootOf('vite'),
      configFile: false,
      logLevel: 'silent',
      build: { write: false },
      resolve: { tsconfigPaths: contender === 'vite' },
      plugins: contender === 'vite' ? [] : [require('..').nodeResolve({ tsconfig: true })]
    })
  );
  return { time, check: result.output[0].code.length };
}

/** The median of the rebuilds after an edit of the entry, as Rollup times them. A few would only show when V8 collects. */
async function rebuild(contender, app, { main, moreImports = [] } = {}) {
  const { watch } = await import('rollup');
  const { appOptions } = await import('./corpus.js');
  const options = appOptions(app, CONTENDERS[contender]());
  const input = path.join(CACHE, `watched-${app}.js`);
  const head = [main ?? options.input, ...moreImports]
    .map((id) => `export * from ${JSON.stringify(id)};`)
    .join('');
  const edit = (number) => fs.writeFileSync(input, `${head} console.log(${number});`);
  edit(0);
  const watcher = watch({ ...options, input, output: {}, watch: { skipWrite: true } });
  const next = () =>
    new Promise((resolve, reject) =>
      watcher.on('event', (event) => (event.error ? reject(event.error) : event.result && resolve(event)))
    );
  const { result } = await next();
  const times = [];
  for (let number = 1; number <= REBUILDS; number++) {
    await sleep(150);
    const rebuilt = next();
    edit(number);
    times.push((await rebuilt).duration);
  }
  await watcher.close();
  return { time: times.sort((a, b) => a - b)[REBUILDS >> 1], check: result.cache.modules.length };
}

const LODASH_PARTS =
  'add at chunk clone every fill find get has keys map max min now omit pick set some sum zip';
const LODASH_IMPORTS = LODASH_PARTS.split(' ').map((name) => `lodash-es/${name}`);

const plantMissing = () => missingPackages(rootOf('missing'), 500, 1000);

export const SCENARIOS = {
  missing: {
    title: '500 folders that each import two missing packages, beside 1,000 installed',
    plant: plantMissing,
    rival: 'upstream',
    run: (contender) => buildWithFailures(contender, 'missing')
  },
  icons: {
    title: 'One misspelt import from a folder of 20,000 files',
    plant: () => misspeltIcons(rootOf('icons'), 10_000, 1),
    rival: 'upstream',
    run: (contender) => buildWithFailures(contender, 'icons')
  },
  'more-icons': {
    title: 'The same, with 100 misspelt imports',
    plant: () => misspeltIcons(rootOf('icons'), 10_000, 100),
    rival: 'upstream',
    run: (contender) => buildWithFailures(contender, 'icons')
  },
  vite: {
    title: 'Vite 8: MUI and 200 aliased modules, with `tsconfig`',
    plant: () => aliasedApp(rootOf('vite'), 200),
    rival: 'vite',
    run: buildWithVite
  },
  'rebuild-lodash': {
    title: 'A watch rebuild of lodash',
    rival: 'upstream',
    run: (contender) => rebuild(contender, 'lodash')
  },
  'rebuild-imports': {
    title: 'The same, with 20 more imports in the edited module',
    rival: 'upstream',
    run: (contender) => rebuild(contender, 'lodash', { moreImports: LODASH_IMPORTS })
  },
  'rebuild-core-js': {
    title: 'A watch rebuild of core-js, with commonjs',
    rival: 'upstream',
    run: (contender) => rebuild(contender, 'core-js')
  },
  'rebuild-packages': {
    title: 'A watch rebuild of 500 packages',
    plant: () => manyPackages(rootOf('packages'), 500),
    rival: 'upstream',
    run: (contender) => rebuild(contender, 'packages-500', { main: path.join(rootOf('packages'), 'main.js') })
  },
  'rebuild-missing': {
    title: 'A watch rebuild of the 500 folders with missing packages',
    plant: plantMissing,
    rival: 'upstream',
    run: (contender) => rebuild(contender, 'missing', { main: path.join(rootOf('missing'), 'main.js') })
  }
};
