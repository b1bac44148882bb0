// Two builds of the usual kind, in which compilers and minifiers take their share.
import path from 'node:path';
import { printTable, runInTurns, show, summarise } from '../measure.js';
import { plantLibrary } from './library.js';

const CONTENDERS = ['ours', 'upstream', 'unplugin-oxc'];
const WORKER = path.join(import.meta.dirname, 'build.js');

plantLibrary();
const rows = ['library', 'service'].map((project) => {
  const samples = runInTurns(24, CONTENDERS, Number(process.env.ROUNDS ?? 7), (name) => [
    WORKER,
    project,
    name
  ]);
  const [ours, ...rivals] = CONTENDERS.map((name) => summarise(samples[name], 'time'));
  const isSame = (name) => samples[name].every(({ hash }) => hash === samples.upstream[0].hash);
  if (!isSame('ours')) throw new Error(`The bundles of the ${project} differ.`);
  const ratios = rivals.map(({ median }) => (median / ours.median).toFixed(2));
  return [
    project,
    samples.ours[0].modules,
    ...[ours, ...rivals].map(show),
    ...ratios,
    isSame('unplugin-oxc')
  ];
});
printTable(
  'Usual builds, Node 24 (ms)',
  ['project', 'modules', ...CONTENDERS, 'upstream / ours', 'unplugin-oxc / ours', "its bytes are upstream's"],
  rows
);
