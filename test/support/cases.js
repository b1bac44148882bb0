import fs from 'node:fs';
import { ask } from './rollup.js';
import { link, plant } from './tree.js';

export const CASES = ['compatible', 'corrected', 'regressed', 'typescript', 'wrong'].flatMap((name) =>
  JSON.parse(fs.readFileSync(new URL(`../../fixtures/cases/${name}.json`, import.meta.url), 'utf8'))
);

/** Runs a case in a real build, and gives what it got beside what it should have. */
export async function runCase(template, nodeResolve, host) {
  const links = Object.entries(template.symlinks ?? {}).map(([name, target]) => [name, link(target)]);
  const at = plant({ ...template.files, ...Object.fromEntries(links) });
  const testCase = JSON.parse(JSON.stringify(template).replaceAll('<root>', at().replaceAll('\\', '/')));
  const { preserveSymlinks } = testCase;
  const [{ result, sideEffects }] = await ask(nodeResolve(testCase.options), [testCase], {
    preserveSymlinks,
    host
  });
  // Rollup keeps a file whose manifest says nothing. Other results have no flag.
  const isFile = !/^(unresolved$|empty$|external:|absent:)/.test(testCase.expect);
  return {
    actual: { result, sideEffects },
    expected: { result: testCase.expect, sideEffects: testCase.sideEffects ?? (isFile || undefined) }
  };
}
