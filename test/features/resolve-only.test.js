import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers, withImports } from '../support/answers.js';
import { build, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test("resolveOnly spares the project's files, however they are named", async () => {
  const at = plantApp({ 'package.json': { name: 'app', exports: './src/a.js' }, 'src/a.js': '' });
  for (const specifier of ['app', at('src/a'), pathToFileURL(at('src/a.js')).href]) {
    expect(await resolves(specifier, { resolveOnly: ['dep'] })).toBe('src/a.js');
  }
  for (const input of ['src/a', './src/a.js', { named: 'src/a.js' }]) {
    expect((await build([nodeResolve({ resolveOnly: ['dep'] })], { input })).chunks[0].facadeModuleId).toBe(
      at('src/a.js')
    );
  }
});

test.each([[['dep']], [[/^d/g]], [(name) => name === 'dep']])('resolveOnly %s', async (resolveOnly) => {
  plantApp({
    ...installed('dep', {}),
    ...installed('other', {}),
    'src/main.js': "export * as a from 'dep'; export * as b from 'dep/index'; import 'other';"
  });
  const { chunks, warnings } = await build([nodeResolve({ resolveOnly })]);
  expect(chunks[0].imports).toEqual(['other']);
  expect(warnings).toEqual([]);
});

testAnswers([
  [
    '`resolveOnly` may name the import',
    withImports({ '#a': 'dep' }, installed('dep', {})),
    '#a',
    'node_modules/dep/index.js',
    { resolveOnly: ['#a'] }
  ],
  [
    '`resolveOnly` names neither the import nor its package',
    withImports({ '#a': 'dep' }, installed('dep', {})),
    '#a',
    'external',
    { resolveOnly: ['other'] }
  ]
]);
