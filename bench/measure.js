import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { nodePath } from '../test/hosts/nodes.js';
import { CACHE } from './recordings.js';

const WORKER = path.join(import.meta.dirname, 'worker.js');

export const NODES = (process.env.NODES ?? '24,20').split(',').map(Number);

/** Runs each contender in fresh processes, in an order that rotates. Gives the samples by contender. */
export function runInTurns(node, contenders, rounds, argumentsOf) {
  const samples = Object.fromEntries(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const contender = contenders[(round + turn) % contenders.length];
      samples[contender].push(JSON.parse(execFileSync(nodePath(node), argumentsOf(contender))));
    }
  }
  return samples;
}

export function sample(node, mode, contenders, app, rounds) {
  const flags = mode.startsWith('grow') ? ['--expose-gc'] : [];
  return runInTurns(node, contenders, rounds, (contender) => [...flags, WORKER, mode, contender, app]);
}

export function summarise(samples, field) {
  const sorted = samples.map((item) => item[field]).sort((a, b) => a - b);
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { median: at(0.5), spread: (at(0.75) - at(0.25)) / 2 };
}

export const show = ({ median, spread }) =>
  `${median.toFixed(median < 100 ? 1 : 0)} ± ${spread.toFixed(median < 100 ? 1 : 0)}`;

export function printTable(title, heading, rows) {
  const lines = [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

/** System calls that take a path or list a folder, in a whole build. Undefined without strace. */
export function countSystemCalls(node, contender, app) {
  const log = path.join(CACHE, 'strace.txt');
  const args = [
    '-f',
    '-c',
    '-o',
    log,
    '-e',
    'trace=%file,getdents64',
    nodePath(node),
    WORKER,
    'build',
    contender,
    app
  ];
  if (spawnSync('strace', args).status !== 0) return undefined;
  return Number(fs.readFileSync(log, 'utf8').trim().split('\n').at(-1).trim().split(/\s+/)[3]);
}
