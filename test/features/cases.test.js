import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { CASES, runCase } from '../support/cases.js';

test.each(CASES)('$id', async (testCase) => {
  const { actual, expected } = await runCase(testCase, nodeResolve);
  expect(actual).toEqual(expected);
});
