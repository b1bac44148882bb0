import { expect, test } from 'vitest';
import { testAnswers, withImports } from '../support/answers.js';
import { peerThatPicks } from '../support/peers.js';
import { resolves } from '../support/rollup.js';
import { plantApp, installed } from '../support/tree.js';

test('a # import without an importer starts at rootDir', async () => {
  const at = plantApp({ 'web/package.json': { imports: { '#a': './a.js' } }, 'web/a.js': '' });
  for (const importer of [null, '\0virtual'])
    expect(await resolves('#a', { importer, rootDir: at('web') })).toBe('web/a.js');
});

test('a folder key of `imports` may lead to a folder, as in esbuild and webpack', async () => {
  plantApp({ 'package.json': { imports: { '#own/': './parts/' } }, 'parts/a.js': '' });
  expect(await resolves('#own/a.js')).toBe('parts/a.js');
  expect(
    await peerThatPicks('parts/a.js', { specifier: '#own/a.js', importer: 'src/main.js' }, {})
  ).toBeDefined();
  expect(await resolves('#own/a.js', { allowExportsFolderMapping: false })).toBe('unresolved');
});

testAnswers([
  [
    'a folder key of `imports` may match no condition',
    withImports({ '#a/': { other: 'dep/' } }),
    '#a/b.js',
    'ERR_PACKAGE_IMPORT_NOT_DEFINED',
    { allowExportsFolderMapping: false }
  ],
  [
    'an import leads to a package that is not installed',
    withImports({ '#a': 'dep' }),
    '#a',
    'ERR_MODULE_NOT_FOUND'
  ],
  ['an import is not defined', withImports({}), '#a', 'ERR_PACKAGE_IMPORT_NOT_DEFINED'],
  [
    '"#" is no name',
    withImports({ '#': './src/a.js' }, { 'src/a.js': '' }),
    '#',
    'ERR_INVALID_MODULE_SPECIFIER'
  ],
  ['an import ends in a slash', withImports({ '#a/*': './src/*' }), '#a/b/', 'ERR_INVALID_MODULE_SPECIFIER'],
  [
    'an import leads to a package that hides the file',
    withImports({ '#a': 'dep/a' }, installed('dep', { exports: './index.js' })),
    '#a',
    'ERR_PACKAGE_PATH_NOT_EXPORTED'
  ],
  [
    'a folder key of `imports` leads to a package',
    withImports({ '#a/': 'dep/' }, installed('dep', {}, ['b.js'])),
    '#a/b.js',
    'node_modules/dep/b.js',
    { allowExportsFolderMapping: false }
  ]
]);
