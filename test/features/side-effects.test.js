import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { answerTo, build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test('sideEffects applies to self-references, and [] means none', async () => {
  plantApp({
    'package.json': { name: 'app', exports: './src/a.js', sideEffects: [] },
    'src/a.js': 'console.log(1);',
    'src/main.js': "import 'app';"
  });
  expect((await build([nodeResolve()])).code.trim()).toBe('');
});

test('ignoreSideEffectsForRoot spares only the root package', async () => {
  plantApp({ 'package.json': { sideEffects: false }, ...installed('dep', { sideEffects: false }) });
  const flagOf = async (specifier) =>
    (await answerTo(specifier, { ignoreSideEffectsForRoot: true })).sideEffects;
  expect([await flagOf('./main.js'), await flagOf('dep')]).toEqual([true, false]);
});
