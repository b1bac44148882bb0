import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { oneOf, samples, SHARE } from '../support/seeded.js';
import { plant, under } from '../support/tree.js';

const FILES = [
  'a.js',
  'b.js',
  'lib/a.js',
  'lib/x/a.js',
  'lib/a b.js',
  'lib/$&.js',
  'node_modules/inner/a.js'
];
const GOOD = [
  './a.js',
  './b.js',
  './lib/*',
  './lib/*.js',
  './*',
  './*/a.js',
  './lib/a%20b.js',
  './lib//a.js',
  './lib\\a.js'
];
const BAD = [
  './gone.js',
  './lib',
  '../a.js',
  '/a.js',
  './lib/../a.js',
  './%2e%2e/a.js',
  './node_modules/inner/a.js',
  './lib%2fa.js',
  'https://example.com/a.js'
];
const KEYS = ['a', 'a.js', '*', '*.js', 'lib/*', 'lib/*.js', 'lib/x/*', 'l*', 'a*a', '*/*'];
const SUBPATHS = [
  'a',
  'a.js',
  'b.js',
  'lib',
  'lib/a',
  'lib/a.js',
  'lib/x/a.js',
  'lib/$&',
  'lib/a%20b',
  'aaa',
  'lib/../a.js',
  'lib/%2E/a.js',
  'node_modules/inner/a.js',
  'lib%2Fa.js'
];

function targets(extra) {
  const { target } = fc.letrec((tie) => ({
    target: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: oneOf(...GOOD, ...extra) },
      oneOf(...BAD, null, 7, false),
      fc.array(tie('target'), { maxLength: 3 }),
      {
        weight: 3,
        arbitrary: fc.dictionary(oneOf('import', 'require', 'node', 'default', 'worker'), tie('target'), {
          maxKeys: 3
        })
      }
    )
  }));
  return target;
}

const mapOf = (keys, extra) => fc.dictionary(oneOf(...keys), targets(extra), { minKeys: 1, maxKeys: 6 });
const exportKeys = ['.', ...KEYS.map((key) => `./${key}`)];
const manifests = fc.record({
  exports: fc.oneof(
    { weight: 8, arbitrary: mapOf(exportKeys, ['inner']) },
    // A falsy "exports" means none, as it does upstream.
    targets([]).filter(Boolean),
    mapOf(['.', 'import'], [])
  ),
  imports: mapOf(
    KEYS.map((key) => `#${key}`),
    ['inner/a.js', 'inner/*', 'absent', 'os']
  )
});

const ORACLE = `
  import fs from 'node:fs';
  import { fileURLToPath, pathToFileURL } from 'node:url';
  const answers = [];
  for (const { specifier, importer } of JSON.parse(fs.readFileSync(0, 'utf8'))) {
    const { load } = await import(pathToFileURL(importer));
    const describe = ({ url }) => (url ? fileURLToPath(url) : 'builtin');
    answers.push(await load(specifier).then(describe, (error) => error.code));
  }
  console.log(JSON.stringify(answers));`;

test('exports and imports maps give the files and error codes that Node gives', () => {
  const loader = 'export const load = (specifier) => import(specifier);';
  const contents = Object.fromEntries(FILES.map((file) => [file, 'export const { url } = import.meta;']));
  const at = plant({ 'package.json': { type: 'module' }, 'load.js': loader });
  const questions = samples(manifests, 150).flatMap((maps, index) => {
    const name = `p${index}`;
    const manifest = { name, type: 'module', ...maps };
    const own = {
      'package.json': manifest,
      'load.js': loader,
      'node_modules/inner/package.json': { type: 'module', exports: { './*': './*' } }
    };
    at.write(under(`node_modules/${name}`, { ...contents, ...own }));
    return [
      ...['', ...SUBPATHS].map((subpath) => ({
        specifier: subpath ? `${name}/${subpath}` : name,
        importer: at('load.js'),
        map: maps.exports
      })),
      ...SUBPATHS.map((subpath) => ({
        specifier: `#${subpath}`,
        importer: at(`node_modules/${name}/load.js`),
        map: maps.imports
      }))
    ];
  });
  const output = execFileSync(process.execPath, ['--no-warnings', '--input-type=module', '-e', ORACLE], {
    input: JSON.stringify(questions),
    maxBuffer: Infinity
  });
  const expected = JSON.parse(output);

  const resolver = createResolver({
    exportConditions: ['node'],
    allowExportsFolderMapping: false,
    extensions: []
  });
  const differences = questions.flatMap(({ specifier, importer, map }, index) => {
    const result = resolver.resolve(specifier, importer);
    const ours = result.path ?? result.code ?? result.kind;
    const node = expected[index].replaceAll('//', '/');
    return ours === node ? [] : [{ specifier, map: JSON.stringify(map), ours, node }];
  });
  expect(differences.slice(0, 5)).toEqual([]);
  expect(new Set(expected.filter((answer) => answer.startsWith('ERR_'))).size).toBe(7);
  expect(expected.filter((answer) => answer.endsWith('.js')).length).toBeGreaterThan(300 * SHARE);
});
