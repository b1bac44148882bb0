import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { CASES, runCase } from '../support/cases.js';

test.each(CASES)('$id', async (testCase) => {
  const { actual, expected } = await runCase(testCase, nodeResolve);
  expect(actual).toEqual(expected);
});
