import fc from 'fast-check';
import { test } from 'vitest';
import { expectSameBundles } from '../support/barrel-oracle.js';
import { MANUAL_CHUNKS } from '../support/barrel-projects.js';

test.each([
  ['preserveModules', { preserveModules: true }],
  ...Object.entries(MANUAL_CHUNKS).map(([name, manualChunks]) => [`manualChunks: ${name}`, { manualChunks }])
])('lazyBarrels gives the same files, order and logs with %s', async (_title, output) => {
  await expectSameBundles(fc.record({ output: fc.constant(output), hasOneEntry: fc.boolean() }), 12);
});
