import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { peerThatPicks } from '../support/peers.js';
import { layOut, projects } from '../support/projects.js';
import { ask, build } from '../support/rollup.js';
import { samples } from '../support/seeded.js';
import { plant, removeTrees } from '../support/tree.js';

/** Puts each import of our bundle to both plugins, in the order in which a build reaches them. */
async function differingImports(questions, options) {
  const asked = [{ specifier: './src/main.js' }];
  const reached = new Set();
  const follow = ({ result }) => {
    if (!reached.has(result)) asked.push(...(questions[result] ?? []));
    reached.add(result);
  };
  const ours = await ask(nodeResolve(options), asked, { reachesImporter: false, onAnswer: follow });
  const theirs = await ask(upstream(options), asked, { reachesImporter: false });
  return asked
    .map((question, index) => ({ question, ours: ours[index].result, theirs: theirs[index].result }))
    .filter(({ ours, theirs }) => ours !== theirs && !(ours === 'unresolved' && theirs === 'throws'));
}

async function bundle(plugin) {
  const { code, warnings, error } = await build([plugin, commonjs()]);
  // Which cycle Rollup meets first, and so how many it reports, depends on timing.
  return {
    error,
    warnings,
    text: error ? 'fails' : JSON.stringify([code, [...new Set(warnings.map(({ code }) => code))].sort()])
  };
}

test('a generated project bundles as with upstream, or a peer picks each file that differs', async () => {
  const counts = { same: 0, bothFail: 0, namedImport: 0, peerAgrees: 0 };
  const faults = new Set();
  for (const project of samples(projects, Number(process.env.RUNS ?? 150))) {
    const { options } = project;
    const { files, questions } = layOut(project);
    plant(files);
    const [ours, theirs] = [await bundle(nodeResolve(options)), await bundle(upstream(options))];
    const differences = ours.text === theirs.text ? [] : await differingImports(questions, options);
    const fault = (what) =>
      faults.add(JSON.stringify({ what, ...project, sources: undefined }).replaceAll('"', ''));

    if (ours.text === theirs.text) counts[ours.error ? 'bothFail' : 'same']++;
    else if (differences.length > 0) counts.peerAgrees++;
    else if (theirs.error?.code === 'MISSING_EXPORT' && theirs.error.exporter.startsWith('\0'))
      counts.namedImport++;
    else
      fault({
        ours: ours.error?.message ?? ours.warnings.join(),
        theirs: theirs.error?.message ?? theirs.warnings.join()
      });
    for (const difference of differences) {
      if (!(await peerThatPicks(difference.ours, difference.question, options))) fault(difference);
    }
    process.chdir('..');
    removeTrees();
  }
  if (process.env.LONG) console.log(counts, `${faults.size} faults`);
  expect([...faults].slice(0, 20)).toEqual([]);
  expect(counts.same).toBeGreaterThan(2 * counts.peerAgrees);
  expect(Object.values(counts)).not.toContain(0);
});
