// run.js [resolve] [tsconfig] [build] [calls] [--chart]. With no part named, it runs them all.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { barChart } from './chart.js';
import { CONTENDERS } from './contenders.js';
import { recordApp } from './corpus.js';
import { typescriptProject } from './generated.js';
import { countSystemCalls, printTable, sample, show, summarise } from './measure.js';
import { APPS, CACHE, readRecording, saveRecording } from './recordings.js';

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const SLOW_ROUNDS = Math.min(ROUNDS, 3);
const args = process.argv.slice(2);
const verdicts = [];

/** Prints one row for each app and their sum, and judges the sum's ratios. */
function report(title, samples, field, contenders, ratios) {
  const rows = APPS.map((app) => [
    app,
    Object.fromEntries(contenders.map((name) => [name, summarise(samples[app][name], field)]))
  ]);
  const sumOf = (name, part) => rows.reduce((sum, [, row]) => sum + row[name][part], 0);
  const total = Object.fromEntries(
    contenders.map((name) => [name, { median: sumOf(name, 'median'), spread: sumOf(name, 'spread') }])
  );
  const ratioOf = (row, { of, to }) => row[of].median / row[to].median;
  printTable(
    title,
    ['app', ...contenders, ...ratios.map(({ of, to }) => `${of} / ${to}`)],
    [...rows, ['all six', total]].map(([app, row]) => [
      app,
      ...contenders.map((name) => show(row[name])),
      ...ratios.map((ratio) => ratioOf(row, ratio).toFixed(ratioOf(row, ratio) < 10 ? 2 : 0))
    ])
  );
  for (const { of, to, atMost = Infinity, atLeast = 0 } of ratios.filter(
    (ratio) => ratio.atMost ?? ratio.atLeast
  )) {
    const meets = (row) => ratioOf(row, { of, to }) <= atMost && ratioOf(row, { of, to }) >= atLeast;
    const misses = rows.filter(([, row]) => !meets(row)).map(([app]) => app);
    const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`;
    verdicts.push([
      title,
      `${of} / ${to} ${target}`,
      meets(total) ? 'met' : 'MISSED',
      misses.join(', ') || 'none'
    ]);
  }
  return rows;
}

const sampleApps = (mode, quick, slow, rounds) =>
  Object.fromEntries(
    APPS.map((app) => [app, { ...sample(mode, quick, app, rounds), ...sample(mode, slow, app, SLOW_ROUNDS) }])
  );

const PARTS = {
  resolve() {
    const samples = sampleApps(
      'resolve',
      ['ours', 'oxc', 'oxc tuned', 'table'],
      ['upstream', 'enhanced'],
      ROUNDS
    );
    const cold = report(
      'Cold (ms)',
      samples,
      'cold',
      ['ours', 'oxc', 'oxc tuned', 'table', 'enhanced', 'upstream'],
      [
        { of: 'ours', to: 'oxc', atMost: 1 },
        { of: 'ours', to: 'oxc tuned', atMost: 1 },
        { of: 'upstream', to: 'ours', atLeast: 30 }
      ]
    );
    report(
      'Warm (ms)',
      samples,
      'warm',
      ['ours', 'oxc', 'oxc tuned', 'table'],
      [
        { of: 'ours', to: 'oxc', atMost: 0.5 },
        { of: 'ours', to: 'oxc tuned', atMost: 0.5 }
      ]
    );
    report(
      'Peak memory, resolving (MiB)',
      samples,
      'memory',
      ['ours', 'upstream'],
      [{ of: 'ours', to: 'upstream', atMost: 1 }]
    );
    if (!args.includes('--chart')) return;
    const bars = cold.map(([app, row]) => [
      app,
      ...['ours', 'oxc', 'oxc tuned'].map((name) => row[name].median)
    ]);
    const chart = barChart(
      'Cold resolution in ms; shorter is better',
      ['this plugin', 'oxc', 'oxc tuned'],
      bars
    );
    fs.writeFileSync(path.join(import.meta.dirname, '../docs/cold.svg'), chart);
  },

  tsconfig() {
    saveRecording('tsconfig', typescriptProject(path.join(CACHE, 'tsconfig'), 1000));
    const { oursWithTsconfig, oxcWithTsconfig } = sample(
      'resolve',
      ['oursWithTsconfig', 'oxcWithTsconfig'],
      'tsconfig',
      ROUNDS
    );
    const rows = ['cold', 'warm'].map((field) => {
      const [ours, oxc] = [oursWithTsconfig, oxcWithTsconfig].map((samples) => summarise(samples, field));
      return [field, show(ours), show(oxc), (ours.median / oxc.median).toFixed(2)];
    });
    printTable('With tsconfig on (ms)', ['', 'ours', 'oxc', 'ours / oxc'], rows);
  },

  build() {
    const samples = sampleApps('build', ['ours', 'table'], ['upstream'], ROUNDS);
    for (const app of APPS) {
      if (new Set(Object.values(samples[app]).flatMap((runs) => runs.map(({ hash }) => hash))).size > 1) {
        throw new Error(`The bundles of ${app} differ.`);
      }
    }
    report(
      'Whole builds (ms)',
      samples,
      'build',
      ['ours', 'table', 'upstream'],
      [
        { of: 'ours', to: 'table', atMost: 1.1 },
        { of: 'upstream', to: 'ours' }
      ]
    );
    report(
      'Peak memory, whole builds (MiB)',
      samples,
      'memory',
      ['ours', 'upstream'],
      [{ of: 'ours', to: 'upstream', atMost: 1 }]
    );
  },

  calls() {
    const contenders = ['ours', 'oxc', 'upstream'];
    const rows = APPS.map((app) => {
      const modules = new Set(readRecording(app).map(({ answer }) => answer?.id)).size;
      const base = countSystemCalls('table', app);
      const perModule = (name) =>
        base ? ((countSystemCalls(name, app) - base) / modules).toFixed(1) : 'needs strace';
      return [app, modules, ...contenders.map(perModule)];
    });
    printTable('File-system calls for each module', ['app', 'modules', ...contenders], rows);
  }
};

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${ROUNDS} rounds`
);
for (const app of APPS) saveRecording(app, (await recordApp(app, CONTENDERS.upstream())).imports);
const named = Object.keys(PARTS).filter((part) => args.includes(part));
for (const part of named.length > 0 ? named : Object.keys(PARTS)) PARTS[part]();
if (verdicts.length > 0)
  printTable('Targets', ['measure', 'target', 'all six', 'apps that miss it'], verdicts);
