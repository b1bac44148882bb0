// Compares the bundles and the warnings of real packages with upstream's. With --logs, it prints our advice too.
import { nodeResolve as upstream } from 'upstream';
import { nodeResolve } from '../dist/index.js';
import { isOwnImport } from './corpus.js';
import { bundlePackage, OPTION_SETS, PACKAGES } from './packages.js';

const codesOf = ({ warn }) =>
  [...new Set(warn.map(({ code, pluginCode }) => (pluginCode === 'PREFER_BUILTINS' ? pluginCode : code)))]
    .sort()
    .join();

/** Takes our correction of `sideEffects` back, to show that it is the whole of a difference. */
const uncorrected = {
  name: 'uncorrected',
  resolveId(_id, importer, { custom }) {
    const { importee, resolved } = custom?.['node-resolve'] ?? {};
    if (resolved && isOwnImport(importee, importer)) resolved.moduleSideEffects = null;
  }
};

const isAlike = (ours, theirs) =>
  ours.code === theirs.code && (ours.error || codesOf(ours) === codesOf(theirs));

async function verdictOf(name, options, ours, theirs) {
  if (isAlike(ours, theirs)) return ours.error ? 'fail with both' : 'identical';
  const isCorrected = isAlike(await bundlePackage(name, uncorrected, nodeResolve(options)), theirs);
  return isCorrected ? 'corrected sideEffects' : 'different';
}

const counts = { identical: 0, 'corrected sideEffects': 0, 'fail with both': 0, different: 0 };
for (const name of PACKAGES) {
  for (const [title, options] of Object.entries(OPTION_SETS)) {
    const [theirs, ours] = await Promise.all(
      [upstream, nodeResolve].map((plugin) => bundlePackage(name, plugin(options)))
    );
    const verdict = await verdictOf(name, options, ours, theirs);
    counts[verdict]++;
    if (verdict === 'different') {
      const brief = (result) =>
        result.error?.message ?? `${result.code.length} characters, ${codesOf(result)}`;
      console.log(`DIFFERENT: ${name}, ${title} options`, { upstream: brief(theirs), ours: brief(ours) });
    }
    if (process.argv.includes('--logs'))
      for (const { message } of ours.info) console.log(`${name}, ${title}: ${message}`);
  }
}
console.log(`${PACKAGES.length} packages under ${Object.keys(OPTION_SETS).length} sets of options:`, counts);
process.exitCode = counts.different > 0 ? 1 : 0;
