import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers, withImports } from '../support/answers.js';
import { build, resolves } from '../support/rollup.js';
import { installed, plantApp, link } from '../support/tree.js';
import { typescriptResolves } from '../support/typescript.js';

const paths = (map, more) => ({ compilerOptions: { paths: map }, ...more });
const aliasTo = (target, more) => paths({ alias: [target] }, more);
const on = { tsconfig: true, importer: 'src/main.ts' };
const sources = { 'src/main.ts': '', 'a.ts': '', 'b.ts': '' };

test.each([
  [
    'comments, commas and a mark',
    'alias',
    { 'tsconfig.json': '\ufeff{ // x\n"compilerOptions": { "paths": { "alias": ["./a",], }, }, }' }
  ],
  [
    'the longest prefix',
    '@/x/a',
    { 'x/a.ts': '', 'tsconfig.json': paths({ '@/*': ['./*'], '@/x/*': ['./*'] }) }
  ],
  [
    'fallbacks in order, each with its twin',
    '@/a.js',
    { 'x/a.js': '', 'tsconfig.json': paths({ '@/*': ['./none/*', './*', './x/*'] }) }
  ],
  [
    'baseUrl before packages',
    'a',
    { ...installed('a', {}), 'tsconfig.json': { compilerOptions: { baseUrl: '.' } } }
  ],
  [
    'a config from a package',
    'alias',
    {
      ...installed('base', {}, { 'tsconfig.json': aliasTo('${configDir}/a') }),
      'tsconfig.json': { extends: 'base' }
    }
  ],
  [
    'the last of several parents',
    'alias',
    {
      'one.json': aliasTo('./b'),
      'two.json': aliasTo('./a'),
      'tsconfig.json': { extends: ['./one', './two'] }
    }
  ],
  [
    'extends through its own name',
    'alias',
    {
      'package.json': { name: 'app', exports: { './base': './base.json' } },
      'base.json': aliasTo('./a'),
      'tsconfig.json': { extends: 'app/base' }
    }
  ],
  [
    'a folder before JSON',
    '@/x',
    { 'x.json': {}, 'x/package.json': { main: '../a.js' }, 'tsconfig.json': paths({ '@/*': ['./*'] }) }
  ],
  [
    'a self-reference into outDir, although it is built',
    'app/a',
    {
      'package.json': { name: 'app', exports: { './*': './out/*.js' } },
      'out/a.js': '',
      'tsconfig.json': { compilerOptions: { rootDir: '.', outDir: 'out' } }
    }
  ],
  ['rootDirs', './a', { 'tsconfig.json': { compilerOptions: { rootDirs: ['src', '.'] } } }]
])('%s, as in TypeScript', async (_title, specifier, files) => {
  const at = plantApp({ ...sources, ...files });
  expect(typescriptResolves(at('tsconfig.json'), at('src/main.ts'))(specifier)).toBe(at('a.ts'));
  expect(await resolves(specifier, on)).toBe('a.ts');
});

describe('the governing config', () => {
  const solution = {
    ...sources,
    'tsconfig.json': {
      files: [],
      references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }, { path: './pruned' }]
    },
    'tsconfig.app.json': aliasTo('./a', { include: ['src'], references: [{ path: '.' }] }),
    'tsconfig.node.json': aliasTo('./b', { include: ['src/tool.ts'] })
  };

  test.each([
    ['src/main.ts', 'a.ts'],
    ['src/tool.ts', 'b.ts'],
    ['src/App.vue', 'a.ts'],
    ['other.ts', 'b.ts']
  ])('of %s in a solution', async (importer, result) => {
    plantApp(solution);
    expect(await resolves('alias', { ...on, importer })).toBe(result);
    expect(await resolves('alias', { tsconfig: 'tsconfig.json', importer })).toBe(result);
  });

  test('differs within one build of a monorepo', async () => {
    plantApp({
      'src/main.js': "export { default as a } from '../a/i.js'; export { default as b } from '../b/i.js';",
      ...Object.fromEntries(
        [
          ['a', 'tsconfig'],
          ['b', 'jsconfig']
        ].flatMap(([name, config]) => [
          [`${name}/${config}.json`, aliasTo('./own')],
          [`${name}/i.js`, "export { default } from 'alias';"],
          [`${name}/own.js`, `export default 'in ${name}';`]
        ])
      )
    });
    expect((await build([nodeResolve({ tsconfig: true })])).code).toMatch(/in a.*in b/s);
  });

  test('is further up when the nearest does not include the file', async () => {
    plantApp({
      ...sources,
      'tsconfig.json': aliasTo('./a'),
      'src/tsconfig.json': aliasTo('../b', { include: ['sub'] })
    });
    expect(await resolves('alias', on)).toBe('a.ts');
  });

  test('is the named one, and none by default', async () => {
    plantApp({ ...sources, 'tsconfig.json': aliasTo('./a'), 'cfg/build.json': aliasTo('../b') });
    expect(await resolves('alias', { ...on, tsconfig: 'cfg/build.json' })).toBe('b.ts');
    expect(await resolves('alias', { importer: 'src/main.ts' })).toBe('unresolved');
  });
});

test('installed packages keep their answers', async () => {
  plantApp({
    ...sources,
    ...installed('dep', {}, ['index.js', 'index.ts']),
    ...installed('alias', {}),
    'tsconfig.json': aliasTo('./a')
  });
  expect(await resolves('dep', on)).toBe('node_modules/dep/index.js');
  expect(await resolves('alias', { ...on, importer: 'node_modules/dep/index.js' })).toBe(
    'node_modules/alias/index.js'
  );
});

test.each(['./types/dep.d.ts', './types/dep', './types/dep.d'])(
  'a declaration behind %s is never bundled',
  async (target) => {
    plantApp({ ...installed('dep', {}), 'types/dep.d.ts': '', 'tsconfig.json': paths({ dep: [target] }) });
    expect(await resolves('dep', on)).toBe('node_modules/dep/index.js');
  }
);

test("TypeScript extensions give way to the user's, and resolveOnly spares aliases", async () => {
  plantApp({ ...sources, 'tsconfig.json': aliasTo('./a') });
  expect(await resolves('../a', on)).toBe('a.ts');
  expect(await resolves('../a', { ...on, extensions: ['.js'] })).toBe('unresolved');
  expect(await resolves('alias', { ...on, resolveOnly: ['dep'] })).toBe('a.ts');
});

test.each([
  [
    { 'tsconfig.json': { extends: './base.json' }, 'base.json': '{ "a": }' },
    /base\.json is not valid JSON.*line 1/
  ],
  [
    { 'tsconfig.json': { extends: './base.json' }, 'base.json': { extends: './tsconfig.json' } },
    /tsconfig\.json cannot be used.*Circular/
  ],
  [{ 'tsconfig.json': { extends: './gone.json' } }, /tsconfig\.json cannot be used.*gone\.json/],
  [{ 'tsconfig.json': paths({ alias: './a' }) }, /tsconfig\.json /],
  [{ 'tsconfig.json': '[]' }, /tsconfig\.json /],
  [{}, /tsconfig\.json does not exist/]
])('bad config %# is an error that names the file', async (files, message) => {
  const at = plantApp(files);
  const options = { tsconfig: 'tsconfig.json' };
  expect((await build([nodeResolve(options)])).error).toMatchObject({
    pluginCode: 'INVALID_TSCONFIG',
    message: expect.stringMatching(message)
  });
  expect(createResolver(options).resolve('./a', at('src/main.js')).code).toBe('INVALID_TSCONFIG');
});

describe('a file that no config includes', () => {
  const app = { 'app/tsconfig.json': aliasTo('./a', { include: ['src'] }), 'app/a.ts': '' };

  test("gets the aliases of rootDir's config", async () => {
    const at = plantApp(app);
    for (const importer of ['lib/x.ts', 'lib/x.js']) {
      expect(await resolves('alias', { ...on, importer, rootDir: at('app') })).toBe('app/a.ts');
    }
  });

  test('keeps its packages if it is JavaScript', async () => {
    const at = plantApp({ ...app, ...installed('alias', {}) });
    expect(await resolves('alias', { ...on, importer: 'lib/x.js', rootDir: at('app') })).toBe(
      'node_modules/alias/index.js'
    );
  });
});

test('a config whose preset is missing stops only a file that it includes', async () => {
  const at = plantApp({
    'src/main.js': "import '../lib/dist/index.js';",
    'lib/tsconfig.json': { extends: 'absent', include: ['src', 'dist'] },
    'lib/dist/index.js': "import './a.js';",
    'lib/dist/a.js': 'console.log(1);'
  });
  const { code, infos } = await build([nodeResolve({ tsconfig: true })]);
  expect([code, infos]).toMatchObject([
    expect.stringContaining('log(1)'),
    [{ pluginCode: 'INVALID_TSCONFIG' }]
  ]);
  const { resolve } = createResolver({ tsconfig: true });
  expect(resolve('./a.js', at('lib/dist/index.js')).notes).toMatchObject([{ code: 'INVALID_TSCONFIG' }]);
  expect(resolve('../dist/a.js', at('lib/src/a.ts')).code).toBe('INVALID_TSCONFIG');
});

test("a named config's moduleSuffixes hold in the projects that it references", async () => {
  plantApp({
    'android.json': {
      compilerOptions: { moduleSuffixes: ['.android', ''] },
      include: ['src'],
      references: [{ path: './ui' }]
    },
    'ui/tsconfig.json': { compilerOptions: { moduleSuffixes: ['.ios', ''] } },
    'ui/a.ios.ts': '',
    'ui/a.android.ts': ''
  });
  expect(await resolves('./a', { tsconfig: 'android.json', importer: 'ui/index.ts' })).toBe(
    'ui/a.android.ts'
  );
});

test('a path into node_modules is subject to preferBuiltins, unless its key names the built-in', async () => {
  plantApp({
    ...installed('events', {}),
    ...installed('web', {}),
    'tsconfig.json': paths({ '*': ['./node_modules/*'], stream: ['./node_modules/web'] })
  });
  expect(await resolves('events', on)).toBe('external:events');
  expect(await resolves('events', { ...on, preferBuiltins: false })).toBe('node_modules/events/index.js');
  expect(await resolves('stream', on)).toBe('node_modules/web/index.js');
  expect(await resolves('stream', { ...on, preferBuiltins: true })).toBe('external:stream');
});

test('an alias whose file is external is emitted as a relative import would be', async () => {
  const at = plantApp({ 'src/look.css': '', 'tsconfig.json': paths({ '@/*': ['./src/*'] }) });
  const codeFor = async (specifier) => {
    at.write({ 'src/main.js': `import '${specifier}';` });
    return (await build([nodeResolve({ tsconfig: true })], { external: (id) => id === at('src/look.css') }))
      .code;
  };
  expect(await codeFor('@/look.css')).toBe("import './look.css';\n");
});

test('a folder as the importer gets its own config', () => {
  const at = plantApp({
    ...sources,
    'tsconfig.json': aliasTo('./b'),
    'app/tsconfig.json': aliasTo('../a', { include: ['src'] })
  });
  expect(createResolver({ tsconfig: true }).resolve('alias', `${at('app')}/`).path).toBe(at('a.ts'));
});

test('failed imports do not read the other projects again, but do see an edit of their own', () => {
  const names = Array.from({ length: 20 }, (_, index) => `p${index}`);
  const at = plantApp({
    ...sources,
    ...Object.fromEntries(names.map((name) => [`${name}/tsconfig.json`, {}])),
    'tsconfig.json': { references: names.map((name) => ({ path: name })) }
  });
  const { resolve } = createResolver({ tsconfig: true });
  const reads = vi.spyOn(fs, 'readFileSync');
  onTestFinished(() => reads.mockRestore());
  const settled = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5000);
  onTestFinished(() => settled.mockRestore());
  for (const name of names) expect(resolve(`@/${name}`, at('src/main.ts')).kind).toBe('unresolved');
  expect(reads.mock.calls.filter(([file]) => String(file).endsWith('p7/tsconfig.json'))).toHaveLength(1);
  at.write({ 'tsconfig.json': aliasTo('./a') });
  expect(resolve('alias', at('src/main.ts')).path).toBe(at('a.ts'));
});

describe('sources of packages and built files', () => {
  const TSCONFIG = { tsconfig: true };
  const workspace = (manifest) => ({
    'tsconfig.json': {},
    'lib/package.json': manifest,
    'lib/src/entry.ts': '',
    'node_modules/lib': link('../lib')
  });
  const withSuffix = { 'tsconfig.json': { compilerOptions: { moduleSuffixes: ['.ios'] } } };
  const withOutDir = { 'tsconfig.json': { compilerOptions: { outDir: 'dist', rootDir: 'src' } } };

  testAnswers([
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
    ]
  ]);
});
