import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { oneOf, samples, some, SHARE } from '../support/seeded.js';
import { installed, plant, removeTrees, under } from '../support/tree.js';
import { typescriptResolves } from '../support/typescript.js';

const FOLDERS = ['', 'src/', 'src/lib/', 'gen/', 'config/src/'];
// No .js file has a .ts twin: there the file that is named wins, as docs/tsconfig.md says.
const NAMES = [
  'a.ts',
  'a.tsx',
  'a.ios.ts',
  'a/index.ts',
  'b.js',
  'b.ios.js',
  'b/index.tsx',
  'c.mts',
  'dep.ts'
];
const candidates = fc.array(
  oneOf(
    './src/*',
    './gen/*',
    './src/lib/*',
    'src/*',
    './*',
    '../src/*',
    '${configDir}/gen/*',
    './src/a',
    './src/*/index'
  ),
  { minLength: 1, maxLength: 3 }
);
const exact = fc.array(oneOf('./src/a', './gen/a.js', './src/lib/b', './gone'), {
  minLength: 1,
  maxLength: 2
});

const compilerOptions = some({
  baseUrl: oneOf('.', './src', '..', '${configDir}/gen'),
  paths: some({
    '@/*': candidates,
    '@/lib/*': candidates,
    '*': candidates,
    '~*.x': candidates,
    '@/a': exact,
    dep: exact
  }),
  rootDirs: fc.shuffledSubarray(['src', 'gen', 'src/lib', '${configDir}/gen', '../src'], { minLength: 2 }),
  moduleSuffixes: oneOf(['.ios', ''], ['', '.ios'], ['']),
  customConditions: oneOf(['source'], []),
  outDir: oneOf('out', '${configDir}/out')
});

const projects = fc.record({
  files: fc.subarray(
    FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name)),
    { minLength: 8, maxLength: 25 }
  ),
  own: compilerOptions,
  first: compilerOptions,
  second: compilerOptions,
  parents: oneOf(
    undefined,
    './config/first.json',
    '.\\config\\first.json',
    '#first',
    'app/second',
    ['./config/first', './second.json'],
    ['./second.json', './config/first.json']
  )
});

const SPECIFIERS = [
  '@/a',
  '@/a.js',
  '@/b',
  '@/b.js',
  '@/c.mjs',
  '@/lib/a',
  '@/lib/b',
  '~a.x',
  'a',
  'lib/a',
  'src/b',
  'dep',
  '#out/a',
  '#out/b',
  'app/lib/a',
  '@/typed',
  './a',
  './a.js',
  './a/',
  './b',
  './c.mjs',
  './lib/a',
  '../gen/b'
];

test('generated projects resolve as in TypeScript', () => {
  const differences = [];
  let found = 0;
  for (const { files, own, first, second, parents } of samples(projects, 100)) {
    const tree = {
      ...Object.fromEntries([...files, 'src/main.ts'].map((file) => [file, ''])),
      ...installed('dep', { exports: { source: './source.js', default: './built.js' } }, [
        'source.js',
        'built.js'
      ]),
      'package.json': {
        name: 'app',
        imports: { '#first': './config/first.json', '#out/*': './out/*.js' },
        exports: { './second': './second.json', './lib/*': './out/lib/*.js' }
      },
      'src/typed/package.json': { types: './source.ts' },
      'src/typed/source.ts': '',
      'tsconfig.json': { extends: parents, compilerOptions: { ...own, rootDir: 'src' } },
      'config/first.json': { compilerOptions: first },
      'second.json': { compilerOptions: second }
    };
    // Some paths lead above the project, where nothing of the machine's may lie.
    const top = plant(under('top/app', tree));
    const at = (name) => top(`top/app/${name}`);
    const resolver = createResolver({ tsconfig: true });
    const oracle = typescriptResolves(at('tsconfig.json'), at('src/main.ts'));
    for (const specifier of SPECIFIERS) {
      const [ours, theirs] = [resolver.resolve(specifier, at('src/main.ts')).path, oracle(specifier)];
      if (theirs) found++;
      if (ours !== theirs)
        differences.push(JSON.stringify({ specifier, ours, theirs, own, parents, first, second }));
    }
    process.chdir('..');
    removeTrees();
  }
  expect(differences.slice(0, 3)).toEqual([]);
  expect(found).toBeGreaterThan(500 * SHARE);
});

const SOURCES = [
  'src/a.ts',
  'src/a.test.ts',
  'src/.hidden/a.ts',
  'src/out/a.ts',
  'tools/a.ts',
  'ui/src/a.ts',
  'ui/a.config.ts',
  'a.ts'
];
const scope = some({
  include: fc.subarray([
    'src',
    './src/**/*',
    '**/*.test.ts',
    'tools/*',
    '*.ts',
    '../tools',
    'src/.hidden',
    's?c',
    '${configDir}/src'
  ]),
  exclude: fc.subarray(['**/*.test.ts', 'src/out', 'ui', '**/out/**']),
  files: fc.subarray(['a.ts', 'a.config.ts'], { minLength: 1 }),
  outDir: oneOf('src/out'),
  extends: oneOf('<base>')
});
const solutions = fc.record({
  base: scope,
  app: scope,
  node: scope,
  ui: scope,
  order: fc.shuffledSubarray(['app', 'node', 'ui'], { minLength: 1 })
});
const CONFIGS = { app: 'tsconfig.app.json', node: 'tsconfig.node.json', ui: 'ui/tsconfig.json' };

/** The files that each project of a solution is given by `tsc -b`. */
function rootFilesOf(solution) {
  const parse = (file) => ts.getParsedCommandLineOfConfigFile(file, {}, ts.sys);
  return parse(solution).projectReferences.map(
    (reference) => parse(ts.resolveProjectReferencePath(reference)).fileNames
  );
}

test('a file gets the aliases of a project that `tsc -b` puts it in', () => {
  const counts = { claimed: 0, unclaimed: 0 };
  for (const { base, order, ...scopes } of samples(solutions, 100)) {
    const at = plant(
      Object.fromEntries(
        [...SOURCES, ...order.map((name) => `marks/${name}.d/mark.js`)].map((file) => [file, ''])
      )
    );
    const configOf = ({ outDir, extends: parent, ...lists }, paths) => ({
      ...lists,
      extends: parent && at('config/base.json'),
      compilerOptions: { outDir, paths }
    });
    at.write({
      'tsconfig.json': { files: [], references: order.map((name) => ({ path: CONFIGS[name] })) },
      'config/base.json': { ...configOf(base), extends: undefined },
      ...Object.fromEntries(
        order.map((name) => [
          CONFIGS[name],
          configOf(scopes[name], { mark: [at(`marks/${name}.d/mark.js`)] })
        ])
      )
    });
    const rootFiles = rootFilesOf(at('tsconfig.json'));
    const resolver = createResolver({ tsconfig: true });
    for (const file of SOURCES) {
      const owners = order.filter((_name, index) => rootFiles[index].includes(at(file)));
      // A file that no project lists is compiled with whichever project imports it.
      const allowed = (owners.length > 0 ? owners : order).map((name) => at(`marks/${name}.d/mark.js`));
      expect(allowed, JSON.stringify({ file, base, order, scopes })).toContain(
        resolver.resolve('mark', at(file)).path
      );
      counts[owners.length > 0 ? 'claimed' : 'unclaimed']++;
    }
    process.chdir('..');
    removeTrees();
  }
  expect(Math.min(counts.claimed, counts.unclaimed)).toBeGreaterThan(100 * SHARE);
});
