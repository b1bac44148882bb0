import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createResolver } from '../../dist/index.js';
import { oneOf, samples, some } from '../support/seeded.js';
import { installed, plant, removeTrees } from '../support/tree.js';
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
  customConditions: oneOf(['source'], [])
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
    const at = plant({
      ...Object.fromEntries([...files, 'src/main.ts'].map((file) => [file, ''])),
      ...installed('dep', { exports: { source: './source.js', default: './built.js' } }, [
        'source.js',
        'built.js'
      ]),
      'tsconfig.json': { extends: parents, compilerOptions: own },
      'config/first.json': { compilerOptions: first },
      'second.json': { compilerOptions: second }
    });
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
  expect(found).toBeGreaterThan(500);
});
