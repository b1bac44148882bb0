import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test('entry fields fall through, and a folder mapping finds an index', async () => {
  plantApp({
    ...installed('dep', { browser: 'gone.js', module: 'gone.js', main: 'm.js' }, ['m.js']),
    ...installed('map', { exports: { './f/': './lib/' } }, ['lib/x/index.js'])
  });
  expect(await resolves('dep', { browser: true })).toBe('node_modules/dep/m.js');
  expect(await resolves('map/f/x')).toBe('node_modules/map/lib/x/index.js');
});

const resolveIn = (at, specifier, options) => createResolver(options).resolve(specifier, at('src/main.js'));

test('entry fields that point at each other end', () => {
  const at = plantApp({
    ...installed('a', { main: '../b', module: '../b' }, []),
    ...installed('b', { main: '../a', module: '../a' }, [])
  });
  expect(resolveIn(at, 'a').code).toBe('ERR_MODULE_NOT_FOUND');
});
