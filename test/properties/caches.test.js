import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { oneOf, samples, some, SHARE } from '../support/seeded.js';
import { installed, link, plant, removeTrees, under } from '../support/tree.js';

const FOLDERS = ['src/', 'src/lib/', 'gen/'];
const NAMES = ['a', 'a.ts', 'a.js', 'a.json', 'a/index.ts', 'b.tsx', 'b.d.ts', 'b.js.ts', 'c.mjs', 'fs.ts'];
const IMPORTERS = ['src/main.ts', 'src/main.js', 'src/lib/main.ts', 'gen/main.ts', 'linked/main.ts'];
const STEMS = ['a', 'a.js', 'a/', 'b', 'b.d', 'b.js', 'c', 'c?raw', 'fs', 'lib/a', 'lib/../a', 'dep', 'out'];
const SPECIFIERS = ['./', '../', '../gen/', '@/', ''].flatMap((start) => STEMS.map((stem) => start + stem));

const targets = fc.array(
  oneOf('./src/*', './gen/*', './linked/*', './node_modules/*', './src/*/', './src/a'),
  {
    minLength: 1,
    maxLength: 2
  }
);
const manifest = some({
  name: oneOf('app', 'lib'),
  sideEffects: oneOf(false, ['./src/a.*', 'b.tsx']),
  browser: fc.dictionary(
    oneOf('./a.js', './src/a', 'src/b.tsx', './gen/a.ts', '@/a', 'a'),
    oneOf(false, 'dep'),
    {
      noNullPrototype: true
    }
  )
});

const projects = fc.record({
  files: fc.subarray(
    FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name)),
    { minLength: 8, maxLength: 20 }
  ),
  top: manifest,
  nested: fc.option(manifest),
  compilerOptions: some({ baseUrl: oneOf('.'), paths: some({ '@/*': targets, '*': targets }) }),
  options: some({
    browser: oneOf(true),
    extensions: oneOf(['.json', '.js', '.ts']),
    dedupe: oneOf(['./a', 'a', '@/a']),
    resolveOnly: oneOf(['dep']),
    preserveSymlinks: oneOf(true),
    ignoreSideEffectsForRoot: oneOf(true)
  }),
  tsconfig: oneOf(true, true, false),
  questions: fc.array(fc.tuple(oneOf(...SPECIFIERS), oneOf(...IMPORTERS)), { minLength: 60, maxLength: 60 })
});

const essence = ({ kind, path: file, suffix, sideEffects, code }) =>
  String([kind, file, suffix, sideEffects, code]);

test('a resolver with warm caches gives what a new one gives', () => {
  const differences = [];
  let found = 0;
  for (const { files, top, nested, compilerOptions, options, tsconfig, questions } of samples(projects, 60)) {
    const isHidden = (file) => files.includes(path.posix.dirname(file));
    const tree = {
      ...Object.fromEntries(
        [...files.filter((file) => !isHidden(file)), ...IMPORTERS.slice(0, -1)].map((file) => [file, ''])
      ),
      ...installed('dep', {}),
      ...(nested && { 'src/lib/package.json': nested }),
      'package.json': top,
      'tsconfig.json': { compilerOptions },
      linked: link('src/lib'),
      'src/out.ts': link('../node_modules/dep/index.js')
    };
    const at = plant(under('top/app', tree));
    const common = { ...options, tsconfig, rootDir: at('top/app') };
    const quick = createResolver(common);
    for (const [specifier, name] of questions) {
      const importer = at(`top/app/${name}`);
      const plain = createResolver(common);
      const [ours, whole] = [quick, plain].map((resolver) => resolver.resolve(specifier, importer));
      if (whole.kind === 'file') found++;
      if (essence(ours) !== essence(whole))
        differences.push({ specifier, name, ours, whole, files, top, nested, compilerOptions, common });
    }
    process.chdir('..');
    removeTrees();
  }
  expect(differences.slice(0, 1)).toEqual([]);
  expect(found).toBeGreaterThan(600 * SHARE);
});
