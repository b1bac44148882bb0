import { expect, test } from 'vitest';
import { resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test.each([[['dep']], [(id) => id === 'dep/index.js']])('dedupe %s starts from rootDir', async (dedupe) => {
  const at = plantApp({
    ...installed('dep', {}, undefined, 'src/node_modules'),
    ...installed('dep', {}, undefined, 'web/node_modules')
  });
  expect(await resolves('dep/index.js', { dedupe, rootDir: at('web') })).toBe(
    'web/node_modules/dep/index.js'
  );
  expect(await resolves('dep/index.js', { rootDir: at('web') })).toBe('src/node_modules/dep/index.js');
});
