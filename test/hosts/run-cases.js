// Runs all cases on the Node that runs this file: run-cases.js ROLLUP_FOLDER
import { createRequire } from 'node:module';
import os from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { nodeResolve } from '../../dist/index.js';
import { CASES, runCase } from '../support/cases.js';
import { removeTrees } from '../support/tree.js';

const require = createRequire(import.meta.url);
const { rollup, VERSION } = require(process.argv[2]);
const builds = [nodeResolve, require('../../dist/index.cjs')];
const failures = [];
// Making a link needs a privilege on Windows.
const cases = CASES.filter(({ symlinks }) => !symlinks || process.platform !== 'win32');
for (const [index, testCase] of cases.entries()) {
  const { actual, expected } = await runCase(testCase, builds[index % 2], rollup);
  if (!isDeepStrictEqual(actual, expected)) failures.push({ id: testCase.id, actual, expected });
}
process.chdir(os.tmpdir());
removeTrees();
console.log(JSON.stringify({ rollup: VERSION, node: process.version, count: cases.length, failures }));
