import { expect, test } from 'vitest';
import { testAnswers } from '../support/answers.js';
import { resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test.each([
  ['./a.js', 'src/a.ts'],
  ['./b.js', 'src/b.tsx'],
  ['./b.jsx', 'src/b.tsx'],
  ['./c.mjs', 'src/c.mts'],
  ['./c.cjs', 'src/c.cts'],
  ['#a', 'src/a.ts'],
  ['app', 'src/a.ts'],
  ['dep/a.js', 'unresolved']
])('TypeScript: %s gives %s', async (specifier, result) => {
  const files = Object.fromEntries(
    ['main.ts', 'a.ts', 'b.tsx', 'c.mts', 'c.cts'].map((file) => [`src/${file}`, ''])
  );
  plantApp({
    ...files,
    ...installed('dep', {}, ['a.ts']),
    'package.json': { name: 'app', exports: './src/a.js', imports: { '#a': './src/a.js' } }
  });
  expect(await resolves(specifier, { importer: 'src/main.ts' })).toBe(result);
});

test.each([
  ['src/main.js', {}, 'unresolved'],
  ['src/main.js', { tsconfig: true }, 'src/a.ts'],
  ['src/App.vue?vue&type=script&lang.ts', {}, 'src/a.ts'],
  ['src/App.vue?vue&type=script&lang.js', {}, 'unresolved']
])('"./a.js" from %s with %j gives %s', async (importer, options, result) => {
  plantApp({ 'tsconfig.json': {}, 'src/main.js': '', 'src/App.vue': '', 'src/a.ts': '' });
  expect(await resolves('./a.js', { importer, ...options })).toBe(result);
});

testAnswers([
  [
    'a listed extension stands in for .js in a package',
    installed('dep', {}, ['a.ts']),
    'dep/a.js',
    'node_modules/dep/a.ts',
    { extensions: ['.ts'] }
  ]
]);
