// Rules of the algorithm that are too small for a file of their own.
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { installed, link, plantApp } from '../support/tree.js';

const TSCONFIG = { tsconfig: true };
const workspace = (manifest) => ({
  'tsconfig.json': {},
  'lib/package.json': manifest,
  'lib/src/entry.ts': '',
  'node_modules/lib': link('../lib')
});
const withSuffix = { 'tsconfig.json': { compilerOptions: { moduleSuffixes: ['.ios'] } } };
const withOutDir = { 'tsconfig.json': { compilerOptions: { outDir: 'dist', rootDir: 'src' } } };
const withImports = (imports, more) => ({ 'package.json': { imports }, ...more });

test.each(
  [
    [
      '`types` names the source of a workspace package',
      workspace({ types: 'src/entry.ts' }),
      'lib',
      'lib/src/entry.ts',
      TSCONFIG
    ],
    [
      '`types` comes after a `main` that is not built',
      workspace({ main: 'dist/a.js', types: 'src/entry.ts' }),
      'lib',
      'lib/src/entry.ts',
      TSCONFIG
    ],
    ['`types` needs `tsconfig`', workspace({ types: 'src/entry.ts' }), 'lib', 'ERR_MODULE_NOT_FOUND'],
    [
      '`types` may name no file',
      workspace({ types: 'src/absent.ts' }),
      'lib',
      'ERR_MODULE_NOT_FOUND',
      TSCONFIG
    ],
    ['`types` may be no string', workspace({ types: 1 }), 'lib', 'ERR_MODULE_NOT_FOUND', TSCONFIG],
    [
      '`moduleSuffixes` hides a plain file of the project',
      { ...withSuffix, 'src/a.ts': '' },
      './a',
      'ERR_MODULE_NOT_FOUND',
      TSCONFIG
    ],
    [
      '`moduleSuffixes` leaves a plain file of a package',
      { ...withSuffix, ...installed('dep', {}) },
      'dep',
      'node_modules/dep/index.js',
      TSCONFIG
    ],
    [
      'the source of a built .js file may be .jsx',
      withImports({ '#a': './dist/a.js' }, { ...withOutDir, 'src/a.jsx': '', 'dist/a.js': '' }),
      '#a',
      'src/a.jsx',
      TSCONFIG
    ],
    [
      'the source of a built .mjs file is .mts',
      withImports(
        { '#a': './dist/a.mjs' },
        { ...withOutDir, 'src/a.mts': '', 'src/a.ts': '', 'dist/a.mjs': '' }
      ),
      '#a',
      'src/a.mts',
      TSCONFIG
    ],
    [
      'a built file without a source is taken',
      withImports({ '#a': './dist/a.js' }, { ...withOutDir, 'dist/a.js': '' }),
      '#a',
      'dist/a.js',
      TSCONFIG
    ],
    [
      'a package in `outDir` keeps its built file',
      {
        ...withOutDir,
        'dist/lib/package.json': { exports: './a.js' },
        'dist/lib/a.js': '',
        'src/lib/a.ts': ''
      },
      'lib',
      'dist/lib/a.js',
      { ...TSCONFIG, moduleDirectories: ['dist'] }
    ],
    [
      '`tsconfig` may find no config',
      withImports({ '#a': './src/a.js' }, { 'src/a.js': '' }),
      '#a',
      'src/a.js',
      TSCONFIG
    ],
    [
      'the browser field does not replace a target of `imports` that is not there',
      { 'package.json': { imports: { '#a': './a.js' }, browser: { './a.js': './b.js' } }, 'b.js': '' },
      '#a',
      'ERR_MODULE_NOT_FOUND',
      { browser: true }
    ],
    [
      'a folder key of `imports` may match no condition',
      withImports({ '#a/': { other: 'dep/' } }),
      '#a/b.js',
      'ERR_PACKAGE_IMPORT_NOT_DEFINED',
      { allowExportsFolderMapping: false }
    ],
    [
      'a broken manifest without a name has no say',
      { 'package.json': '{ "exports": ', ...installed('dep', {}) },
      'dep',
      'node_modules/dep/index.js'
    ],
    [
      'the browser field leaves a file that an import leads to',
      withImports(
        { '#a': 'dep/a.js' },
        installed('dep', { browser: { './a.js': './b.js' } }, ['a.js', 'b.js'])
      ),
      '#a',
      'node_modules/dep/a.js',
      { browser: true }
    ],
    [
      'an import leads to a package that is not installed',
      withImports({ '#a': 'dep' }),
      '#a',
      'ERR_MODULE_NOT_FOUND'
    ],
    ...['#a', 'app/a'].map((name) => [
      `\`externals.include\` wins over an alias of the project's own ${name}`,
      {
        'package.json': { name: 'app', imports: { '#a': './src/a.js' } },
        'tsconfig.json': { compilerOptions: { paths: { [name]: ['./src/a.js'] } } },
        'src/a.js': ''
      },
      name,
      'external',
      { ...TSCONFIG, externals: { include: [name] } }
    ]),
    [
      'an escape in the path of a package is decoded',
      installed('dep', {}, ['a b.js']),
      'dep/a%20b.js',
      'node_modules/dep/a b.js'
    ],
    ['an escape may be malformed', {}, './a%zz.js', 'ERR_MODULE_NOT_FOUND'],
    ['"/#/" is a folder and no fragment', installed('dep', {}), 'dep/#/absent', 'ERR_MODULE_NOT_FOUND'],
    [
      'a listed extension stands in for .js in a package',
      installed('dep', {}, ['a.ts']),
      'dep/a.js',
      'node_modules/dep/a.ts',
      { extensions: ['.ts'] }
    ],
    [
      'a target gets no extension',
      installed('dep', { exports: './a' }, ['a.js']),
      'dep',
      'ERR_MODULE_NOT_FOUND'
    ],
    [
      'a target that ends in a slash is no file',
      installed('dep', { exports: './a.js/' }, ['a.js']),
      'dep',
      'ERR_MODULE_NOT_FOUND'
    ],
    [
      'the browser field replaces a target that is not there',
      installed('dep', { exports: './a.js', browser: { './a.js': './b.js' } }, ['b.js']),
      'dep',
      'node_modules/dep/b.js',
      { browser: true }
    ],
    [
      'a subpath is not exported',
      installed('dep', { exports: './index.js' }),
      'dep/a',
      'ERR_PACKAGE_PATH_NOT_EXPORTED'
    ],
    [
      'a target leaves its package',
      installed('dep', { exports: '../a.js' }),
      'dep',
      'ERR_INVALID_PACKAGE_TARGET'
    ],
    [
      'keys are mixed',
      installed('dep', { exports: { '.': './index.js', default: './index.js' } }),
      'dep',
      'ERR_INVALID_PACKAGE_CONFIG'
    ],
    ['an import is not defined', withImports({}), '#a', 'ERR_PACKAGE_IMPORT_NOT_DEFINED'],
    [
      '"#" is no name',
      withImports({ '#': './src/a.js' }, { 'src/a.js': '' }),
      '#',
      'ERR_INVALID_MODULE_SPECIFIER'
    ],
    [
      'an import ends in a slash',
      withImports({ '#a/*': './src/*' }),
      '#a/b/',
      'ERR_INVALID_MODULE_SPECIFIER'
    ],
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
    ],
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
    ],
    [
      'a broken manifest may have exported its own name',
      { 'package.json': '{ "name": "dep", "exports": ', ...installed('dep', {}) },
      'dep',
      'ERR_INVALID_PACKAGE_CONFIG'
    ],
    [
      'a broken manifest of another name has no say',
      { 'package.json': '{ "name": "app", "exports": ', ...installed('dep', {}) },
      'dep',
      'node_modules/dep/index.js'
    ],
    [
      'a broken manifest without `exports` has no say',
      { 'package.json': '{ "name": "dep", ', ...installed('dep', {}) },
      'dep',
      'node_modules/dep/index.js'
    ],
    ['a broken manifest may have had `imports`', { 'package.json': '{' }, '#a', 'ERR_INVALID_PACKAGE_CONFIG'],
    [
      '`exports` applies behind a nearer folder that has no manifest',
      {
        'src/node_modules/dep/other.js': '',
        ...installed('dep', { exports: './a.js' }, ['a.js', 'index.js'])
      },
      'dep',
      'node_modules/dep/a.js'
    ],
    [
      "the `exports` of the importer's namesake are skipped",
      { 'package.json': { name: 'dep' }, ...installed('dep', { exports: './a.js' }, ['a.js', 'index.js']) },
      'dep',
      'node_modules/dep/index.js'
    ],
    [
      '".." may lead out of a package that is not there',
      installed('dep', {}),
      'absent/../dep',
      'node_modules/dep/index.js'
    ]
  ].map(([title, files, specifier, expected, options]) => ({ title, files, specifier, expected, options }))
)('$title', ({ files, specifier, expected, options }) => {
  const at = plantApp({ 'src/main.ts': '', ...files });
  const { kind, path, code } = createResolver(options).resolve(specifier, at('src/main.ts'));
  expect(kind === 'file' ? at.strip(path) : (code ?? kind)).toBe(expected);
});

test.each(['src/c#/main.js?raw', 'src/c#/main.js#part', 'src/c#/new.js?a/b'])(
  'the importer %s is a file in src/c#',
  (importer) => {
    const at = plantApp({ 'src/c#/main.js': '', 'src/c#/a.js': '', 'src/a.js': '' });
    expect(createResolver().resolve('./a.js', at(importer)).path).toBe(at('src/c#/a.js'));
  }
);

test('a slash in the fragment of an importer makes no folder', () => {
  const at = plantApp({ 'src/main.js': '', 'src/a.js': '' });
  expect(createResolver().resolve('./a.js', at('src/main.js#a/b')).path).toBe(at('src/a.js'));
});
