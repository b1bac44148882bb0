import commonjs from '@rollup/plugin-commonjs';
import { expect, test } from 'vitest';
import { typescript } from '../support/compilers.js';
import { stage } from '../support/stage.js';
import { installed, link } from '../support/tree.js';
import { dep, main, PRINTS_HOME, row, testSituations } from './situations.js';

const linked = (files, manifest) => ({
  ...PRINTS_HOME,
  'node_modules/dep': link('../packages/dep'),
  ...installed('dep', manifest, files, 'packages')
});
const SCRIPT = { 'index.js': "exports.home = '/';" };
const TYPED = linked({ 'index.ts': "export const home: string = '/';" }, { main: 'index.ts' });
const ownTypeScript = {
  ...typescript,
  transform: (code, id) => (/src.\w+\.ts$/.test(id) ? typescript.transform(code, id) : null)
};

testSituations([
  row(
    '`include` misses a linked package',
    'dep',
    linked(SCRIPT),
    'COMMONJS_FILE',
    ['real path', "Add '/app/packages/dep/**'"],
    {
      plugins: () => [commonjs({ include: /node_modules/ })],
      prints: '/'
    }
  ),
  row(
    '`include` misses a hoisted package',
    'dep',
    { ...PRINTS_HOME, ...dep({}, SCRIPT) },
    'COMMONJS_FILE',
    'working directory',
    {
      plugins: () => [commonjs({ include: 'src/node_modules/**' })],
      prints: '/'
    }
  ),
  row(
    'TypeScript that its plugin passes over',
    'dep',
    TYPED,
    'TYPESCRIPT_FILE',
    '"typescript" has not compiled it',
    {
      plugins: () => [ownTypeScript]
    }
  ),
  row('TypeScript with no plugin', 'dep', TYPED, 'TYPESCRIPT_FILE', 'no plugin compiles that'),
  row(
    'a query that nobody loads',
    './a.txt?raw',
    { 'src/a.txt': '' },
    'UNLOADED_QUERY',
    'no plugin loads it with "?raw"'
  ),
  row(
    'a subpath of an external',
    'dep/sub.js',
    {
      ...main("import { home } from 'dep/sub.js'; console.log(home);"),
      ...dep({}, { 'sub.js': SCRIPT['index.js'] })
    },
    'EXTERNAL_SUBPATH',
    'List `/^dep(\\/|$)/` in `external`',
    { input: { external: ['dep'] }, saysNot: ['plugin-commonjs'], prints: '/' }
  )
]);

test.each([
  [
    'a name that a compiled file lacks',
    linked({ 'index.ts': 'export const other: number = 1;' }, { main: 'index.ts' })
  ],
  ['a name that an ES module lacks', linked({ 'index.js': 'export const other = 1;' })],
  ['a syntax error in JavaScript', linked({ 'index.js': 'export const home = ;' })]
])('%s blames no plugin', async (_title, files) => {
  const { logs, problems } = await stage({
    files,
    plugins: () => [typescript, commonjs({ include: /node_modules/ })]
  });
  expect([logs, problems.length]).toEqual([[], 1]);
});
