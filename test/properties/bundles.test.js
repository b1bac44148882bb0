import fs from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { answersOfPeers, peerThatPicks } from '../support/peers.js';
import { layOut, projects } from '../support/projects.js';
import { ask, build } from '../support/rollup.js';
import { samples, SHARE } from '../support/seeded.js';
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

/** The imports that the two builds themselves have answered differently. A failed build may have been cut short. */
function differingAnswers(ours, theirs) {
  return [...ours.answers]
    .filter(
      ([question, answer]) =>
        (theirs.answers.get(question) ?? answer) !== answer &&
        !(theirs.error && theirs.answers.get(question) === 'unresolved')
    )
    .filter(([, answer]) => !(ours.error && answer === 'unresolved'))
    .map(([question, answer]) => ({
      question: JSON.parse(question),
      ours: answer,
      theirs: theirs.answers.get(question)
    }));
}

/** Upstream maps a file by whichever route has reached it in time. So with two routes, it has two answers of its own. */
async function isUpstreamsByOtherRoute({ question, ours }, { answers }, options) {
  const routes = [...answers].filter(([, file]) => file === question.importer);
  for (const [route] of routes.length > 1 ? routes : []) {
    const [, answer] = await ask(upstream(options), [JSON.parse(route), question], {
      reachesImporter: false
    });
    if (answer.result === ours) return true;
  }
  return false;
}

async function bundle(plugin) {
  const answers = new Map();
  const { handler } = plugin.resolveId;
  plugin.resolveId.handler = function (id, importer, options) {
    const { resolved, importee, isRequire = false } = options.custom?.['node-resolve'] ?? {};
    if (importer?.startsWith('/')) {
      const question = JSON.stringify({
        specifier: importee ?? id,
        importer: path.relative('', importer),
        isRequire
      });
      if (resolved) answers.set(question, id[0] === '\0' ? 'empty' : path.relative('', id));
      else if (!answers.has(question)) answers.set(question, 'unresolved');
    }
    return handler.call(this, id, importer, options);
  };
  const { code, warnings, error } = await build([plugin, commonjs()]);
  // Which cycle Rollup meets first, and so how many it reports, depends on timing.
  return {
    answers,
    error,
    warnings,
    text: error ? 'fails' : JSON.stringify([code, [...new Set(warnings.map(({ code }) => code))].sort()])
  };
}

test('a generated project bundles as with upstream, or a peer picks each file that differs', async () => {
  const counts = { same: 0, bothFail: 0, namedImport: 0, peerAgrees: 0 };
  let races = 0;
  const faults = new Set();
  for (const project of samples(projects, 150)) {
    const { options } = project;
    const { files, questions } = layOut(project);
    plant(files);
    const [ours, theirs] = [await bundle(nodeResolve(options)), await bundle(upstream(options))];
    const differences =
      ours.text === theirs.text
        ? []
        : [...(await differingImports(questions, options)), ...differingAnswers(ours, theirs)];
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
      if (await peerThatPicks(difference.ours, difference.question, options)) continue;
      const fails = difference.ours !== 'empty' && !fs.existsSync(difference.ours);
      if (fails && (await answersOfPeers(difference.question, options)).includes('unresolved')) continue;
      if (await isUpstreamsByOtherRoute(difference, ours, options)) races++;
      else fault(difference);
    }
    process.chdir('..');
    removeTrees();
  }
  if (process.env.LONG) console.log(counts, `${races} races of upstream's, ${faults.size} faults`);
  expect([...faults].slice(0, 20)).toEqual([]);
  expect(counts.same).toBeGreaterThan(2 * counts.peerAgrees);
  // The rarest kind of outcome needs all the inputs.
  if (SHARE >= 1) expect(Object.values(counts)).not.toContain(0);
});
