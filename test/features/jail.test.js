import { expect, test } from 'vitest';
import { resolves } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

test('jail: a copy outside does not hide one inside, even with exports', async () => {
  const at = plantApp({
    ...installed('dep', { exports: {} }, undefined, 'src/node_modules'),
    ...installed('dep', { exports: './index.js' })
  });
  expect(await resolves('dep', { jail: at('node_modules') })).toBe('node_modules/dep/index.js');
});

test('a jail may be given through a link', async () => {
  const at = plantApp({ ...installed('dep', {}), alias: link('node_modules') });
  expect(await resolves('dep', { jail: at('alias') })).toBe('node_modules/dep/index.js');
});
