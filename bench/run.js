// run.js [resolve] [tsconfig] [build] [scenarios] [calls] [--chart]. With no part named, it runs them all.
// NODES=24 picks the Nodes, ROUNDS=n the rounds, and BASELINE=folder adds another built checkout to the cold rows.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { nodePath } from '../test/hosts/nodes.js';
import { barChart } from './chart.js';
import { CONTENDERS } from './contenders.js';
import { recordApp } from './corpus.js';
import { typescriptProject } from './generated.js';
import { countSystemCalls, NODES, printTable, sample, show, summarise } from './measure.js';
import { APPS, CACHE, readRecording, saveRecording } from './recordings.js';
import { SCENARIOS } from './scenarios.js';

const ROUNDS = Number(process.env.ROUNDS ?? 9);
const SLOW_ROUNDS = Math.min(ROUNDS, 3);
const RECORDED = [...APPS, 'packages'];
/** Short runs whose ratio is close to the noise of a few rounds. */
const CLOSE_CALLS = ['build date-fns', 'build lodash', 'resolve aliases', 'scenario vite'];
const args = process.argv.slice(2);

const ratio = (of, to) => (of.median / to.median).toFixed(of.median / to.median < 10 ? 2 : 0);

/** Prints one row for each app, and the sum of the six. Each ratio is a pair of contenders. */
function report(title, samples, field, contenders, ratios) {
  const rows = Object.entries(samples).map(([app, runs]) => [
    app,
    Object.fromEntries(contenders.map((name) => [name, summarise(runs[name], field)]))
  ]);
  const six = rows.filter(([app]) => APPS.includes(app));
  const sumOf = (name, part) => six.reduce((sum, [, row]) => sum + row[name][part], 0);
  const total = Object.fromEntries(
    contenders.map((name) => [name, { median: sumOf(name, 'median'), spread: sumOf(name, 'spread') }])
  );
  printTable(
    title,
    ['app', ...contenders, ...ratios.map((pair) => pair.join(' / '))],
    [...six, ['all six', total], ...rows.slice(six.length)].map(([app, row]) => [
      app,
      ...contenders.map((name) => show(row[name])),
      ...ratios.map(([of, to]) => ratio(row[of], row[to]))
    ])
  );
  return six;
}

const compare = (node, mode, contenders, app) =>
  sample(node, mode, contenders, app, CLOSE_CALLS.includes(`${mode} ${app}`) ? 5 * ROUNDS : ROUNDS);

const sampleApps = (node, mode, apps, quick, slow) =>
  Object.fromEntries(
    apps.map((app) => [
      app,
      { ...compare(node, mode, quick, app), ...sample(node, mode, slow, app, SLOW_ROUNDS) }
    ])
  );

const AGAINST_OXC = [
  ['ours', 'oxc'],
  ['ours', 'oxc tuned']
];

const PARTS = {
  resolve(node) {
    const baseline = process.env.BASELINE ? ['baseline'] : [];
    const quick = ['ours', ...baseline, 'oxc', 'oxc tuned', 'table'];
    const apps = [...RECORDED, 'together'];
    const samples = sampleApps(node, 'resolve', apps, quick, ['upstream', 'enhanced']);
    const ratios = [...AGAINST_OXC, ['upstream', 'ours'], ...baseline.map((name) => ['ours', name])];
    report(`Cold, Node ${node} (ms)`, samples, 'cold', [...quick, 'enhanced', 'upstream'], ratios);
    report(`Warm, Node ${node} (ms)`, samples, 'warm', quick, AGAINST_OXC);
  },

  tsconfig(node) {
    saveRecording('aliases', typescriptProject(path.join(CACHE, 'aliases'), 1000));
    const samples = Object.values(
      compare(node, 'resolve', ['oursWithTsconfig', 'oxcWithTsconfig'], 'aliases')
    );
    const rows = ['cold', 'warm'].map((field) => {
      const [ours, oxc] = samples.map((runs) => summarise(runs, field));
      return [field, show(ours), show(oxc), ratio(ours, oxc)];
    });
    printTable(`With tsconfig on, Node ${node} (ms)`, ['', 'ours', 'oxc', 'ours / oxc'], rows);
  },

  build(node) {
    // unplugin-oxc needs Node 22. Its bundles are not upstream's.
    const rivals = ['upstream', ...(node >= 22 ? ['unplugin-oxc'] : [])];
    const samples = sampleApps(node, 'build', APPS, ['ours', 'bare table', 'upstream'], rivals.slice(1));
    for (const app of APPS) {
      const hashes = ['ours', 'bare table', 'upstream'].flatMap((name) =>
        samples[app][name].map(({ hash }) => hash)
      );
      if (new Set(hashes).size > 1) throw new Error(`The bundles of ${app} differ.`);
    }
    const ratios = [['ours', 'bare table'], ...rivals.map((name) => [name, 'ours'])];
    const rows = report(
      `Whole builds, Node ${node} (ms)`,
      samples,
      'build',
      ['ours', 'bare table', ...rivals],
      ratios
    );
    if (args.includes('--chart') && node === NODES[0]) {
      const bars = rows.map(([app, row]) => [app, ...['ours', ...rivals].map((name) => row[name].median)]);
      const chart = barChart(
        `Whole builds on Node ${node} in ms; shorter is better`,
        ['this plugin', ...rivals],
        bars
      );
      fs.writeFileSync(path.join(import.meta.dirname, '../docs/builds.svg'), chart);
    }
    report(
      `Peak memory, Node ${node} (MiB)`,
      samples,
      'memory',
      ['ours', 'upstream'],
      [['ours', 'upstream']]
    );
  },

  scenarios(node) {
    const rows = Object.entries(SCENARIOS).map(([name, { title, plant, rival }]) => {
      plant?.();
      // Each run of a rebuild is a median already.
      const runs = name.startsWith('rebuild')
        ? sample(node, 'scenario', ['ours', rival], name, Math.min(ROUNDS, 5))
        : compare(node, 'scenario', ['ours', rival], name);
      const samples = Object.values(runs);
      if (new Set(samples.flat().map(({ check }) => check)).size > 1)
        throw new Error(`The results of "${title}" differ.`);
      const [ours, theirs] = samples.map((times) => summarise(times, 'time'));
      return [title, rival, show(ours), show(theirs), ratio(ours, theirs)];
    });
    printTable(
      `Off the main path, Node ${node} (ms)`,
      ['work', 'against', 'ours', 'theirs', 'ours / theirs'],
      rows
    );
  },

  calls(node) {
    // The calls do not depend on the Node.
    if (node !== NODES[0]) return;
    const contenders = ['ours', 'oxc', 'upstream'];
    const rows = APPS.map((app) => {
      const modules = new Set(readRecording(app).map(({ answer }) => answer?.id)).size;
      const base = countSystemCalls(node, 'table', app);
      const perModule = (name) =>
        base ? ((countSystemCalls(node, name, app) - base) / modules).toFixed(1) : 'needs strace';
      return [app, modules, ...contenders.map(perModule)];
    });
    printTable('File-system calls for each module', ['app', 'modules', ...contenders], rows);
  }
};

const versions = NODES.map((node) => String(execFileSync(nodePath(node), ['--version'])).trim());
console.log(
  `Node ${versions.join(' and ')}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${ROUNDS} rounds`
);
for (const app of RECORDED) saveRecording(app, (await recordApp(app, CONTENDERS.upstream())).imports);
saveRecording('together', RECORDED.flatMap(readRecording));
const named = Object.keys(PARTS).filter((part) => args.includes(part));
for (const part of named.length > 0 ? named : Object.keys(PARTS)) for (const node of NODES) PARTS[part](node);
