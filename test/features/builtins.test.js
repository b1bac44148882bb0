import { expect, test } from 'vitest';
import { resolves } from '../support/rollup.js';
import { plantApp } from '../support/tree.js';

test('built-ins', async () => {
  plantApp({ 'package.json': { imports: { '#fs': { node: 'node:fs', default: 'fs/promises' } } } });
  expect(await resolves('node:not-yet-invented')).toBe('external:node:not-yet-invented');
  expect(await resolves('#fs')).toBe('external:fs/promises');
  expect(await resolves('#fs', { exportConditions: ['node'] })).toBe('external:node:fs');
});
