// run.js [--check] [APP...]. Builds real packages with lazyBarrels on and off, and runs both bundles.
// Without --check it also times them, in ROUNDS paired rounds.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { nodePath } from '../../test/hosts/nodes.js';
import { printTable, summarise } from '../measure.js';
import { APPS, FOLDER, plantApps } from './apps.js';

const args = process.argv.slice(2);
const isCheck = args.includes('--check');
const ROUNDS = isCheck ? 1 : Number(process.env.ROUNDS ?? 5);
const named = args.filter((name) => name in APPS);

const node = (...more) =>
  String(execFileSync(nodePath(24), more, { encoding: 'utf8', timeout: 300_000, maxBuffer: 2 ** 26 }));
const outputOf = (contender) => path.join(FOLDER, `out-${contender}`);
const build = (contender, app) =>
  JSON.parse(node(path.join(import.meta.dirname, 'build.js'), contender, app, outputOf(contender)));
const printsOf = (contender) => node(path.join(outputOf(contender), 'main.mjs'));

function measure(app) {
  const { direct, skipsNothing } = APPS[app];
  const contenders = [
    'lazy',
    'off',
    ...(isCheck || skipsNothing ? [] : ['upstream']),
    ...(!isCheck && direct ? ['direct'] : [])
  ];
  const runs = Object.fromEntries(contenders.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const turn of contenders.keys()) {
      const contender = contenders[(round + turn) % contenders.length];
      runs[contender].push(build(contender, app));
    }
  }
  const [[lazy], [off]] = [runs.lazy, runs.off];
  assert.deepEqual(lazy.kept, off.kept, `${app} keeps other modules, or another order, with lazyBarrels.`);
  assert.equal(printsOf('lazy'), printsOf('off'), `${app} prints something else with lazyBarrels.`);
  assert.equal(
    lazy.modules === off.modules,
    Boolean(skipsNothing),
    `${app} loads ${lazy.modules} of ${off.modules} modules.`
  );
  const times = ['upstream', 'off', 'lazy', 'direct'].map((name) =>
    runs[name] ? summarise(runs[name], 'time').median.toFixed(0) : ''
  );
  return [app, off.modules, lazy.modules, build('rolldown', app).modules, ...times];
}

plantApps();
printTable(
  `lazyBarrels on Node 24, ${ROUNDS} rounds`,
  ['app', 'modules: off', 'on', 'Rolldown', 'ms: upstream', 'off', 'on', 'direct imports'],
  (named.length > 0 ? named : Object.keys(APPS)).map(measure)
);
