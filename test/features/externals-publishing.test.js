import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { buildLibrary, loadElsewhere } from '../support/library.js';
import { build, resolves } from '../support/rollup.js';
import { installed, link, plant, plantApp } from '../support/tree.js';

const OWN_MODULES = path.join(import.meta.dirname, '../../node_modules');
const twice = (text) => [text, text];
const cjs = (name, manifest, code, folder) =>
  installed(name, { version: '1.0.0', ...manifest }, { 'index.js': code }, folder);
const esm = (name, manifest, code, folder) => cjs(name, { type: 'module', ...manifest }, code, folder);

describe.each([
  ['before', (ours, theirs) => [ours, theirs]],
  ['after', (ours, theirs) => [theirs, ours]]
])('listed %s a plugin that resolves by itself', (_title, order) => {
  test('tslib and a workspace package stay out beside typescript', async () => {
    plantApp({
      'package.json': { dependencies: { tslib: '2', util2: 'workspace:*' } },
      'tsconfig.json': {
        compilerOptions: {
          target: 'es2015',
          module: 'esnext',
          moduleResolution: 'bundler',
          importHelpers: true,
          outDir: 'dist',
          rootDir: '.'
        }
      },
      'src/main.ts': "export { one } from 'util2'; export const drop = ({ a, ...rest }: { a: 1 }) => rest;",
      ...installed(
        'util2',
        { main: 'index.ts' },
        { 'index.ts': 'export const one: number = 1;' },
        'packages'
      ),
      'node_modules/util2': link('../packages/util2'),
      'node_modules/tslib': link(`${OWN_MODULES}/tslib`)
    });
    const plugins = order(
      nodeResolve({ externals: true }),
      typescript({ tsconfig: 'tsconfig.json', filterRoot: false })
    );
    const { chunks } = await build(plugins, { input: 'src/main.ts', output: { dir: 'dist' } });
    expect(chunks[0].imports.sort()).toEqual(['tslib', 'util2']);
  });

  test("a dependency's types are not inlined by dts", async () => {
    plantApp({
      'package.json': { dependencies: { typed: '1', '@s/plain': '1' } },
      'src/main.d.ts': "export { A } from 'typed'; export { B } from '@s/plain';",
      ...installed('typed', {}, { 'index.d.ts': 'export type A = 1;' }),
      ...installed('@types/s__plain', {}, { 'index.d.ts': 'export type B = 2;' })
    });
    const plugins = order(nodeResolve({ externals: true }), dts({ respectExternal: true }));
    expect((await build(plugins, { input: 'src/main.d.ts' })).chunks[0].imports).toEqual([
      'typed',
      '@s/plain'
    ]);
  });

  test('an alias that renames a dependency comes first', async () => {
    const at = plantApp({
      'package.json': { dependencies: { a: '1', b: '1', c: '1' } },
      'src/main.js': "import 'a'; import 'b';",
      'src/shim.js': "console.log('shim');"
    });
    const plugins = order(
      nodeResolve({ externals: true }),
      alias({ entries: { a: 'c', b: at('src/shim.js') } })
    );
    expect((await build(plugins)).code).toBe("import 'c';\n\nconsole.log('shim');\n");
  });

  test('a cached build follows the manifest', async () => {
    const at = plantApp({ 'src/main.js': "import 'dep';", ...cjs('dep', {}, 'console.log(1);') });
    const finder = { resolveId: (id) => (id === 'dep' ? at('node_modules/dep/index.js') : null) };
    const plugins = order(nodeResolve({ externals: true }), finder);
    let cache;
    for (const dependencies of [{}, { dep: '1' }, {}]) {
      at.write({ 'package.json': { dependencies } });
      const result = await build(plugins, { cache });
      expect(result.chunks[0].imports).toEqual(Object.keys(dependencies));
      ({ cache } = result);
    }
  });
});

test("'complete' names the file that `require` loads", async () => {
  plantApp({
    'package.json': { dependencies: { schema: '1' } },
    'src/main.js':
      "import { Kind } from 'schema'; import { Kind as Same } from 'schema/kinds'; console.log(Kind === Same);",
    ...installed(
      'schema',
      { main: 'index', module: 'index.mjs' },
      {
        'index.js': "exports.Kind = require('./kinds').Kind;",
        'kinds/index.js': 'exports.Kind = {};',
        'kinds/index.mjs': 'export const Kind = {};'
      }
    )
  });
  await buildLibrary([nodeResolve({ externals: { emit: 'complete' }, extensions: ['.mjs', '.ts'] })]);
  expect(loadElsewhere()).toEqual(twice('true'));
});

test.each([
  ['its own version', 'dependencies', '1.0.0', 'nested'],
  ['the same version', 'dependencies', '2.0.0', 'shared'],
  ['a peer', 'peerDependencies', '1.0.0', 'shared']
])('a bundled package that needs %s of an external', async (_title, field, version, copy) => {
  plantApp({
    'package.json': { dependencies: { text: '2' }, devDependencies: { tiny: '1' } },
    'src/main.js': "import { copy } from 'tiny'; console.log(copy);",
    ...cjs('text', { version: '2.0.0' }, "exports.copy = 'shared';"),
    ...esm('tiny', { [field]: { text: '*' } }, "export { copy } from 'text';"),
    ...esm('text', { version }, "export const copy = 'nested';", 'node_modules/tiny/node_modules')
  });
  expect(await buildLibrary([nodeResolve({ externals: true })])).toEqual(
    copy === 'nested' ? [expect.stringContaining('A second copy of "text" is bundled')] : []
  );
  expect(loadElsewhere()).toEqual(twice(copy));
});

test('a path to an exported file is emitted under its public name, and a private file is bundled', async () => {
  const exports = { '.': './dist/index.js', './parts/*': './dist/p/*.js', './parts/secret': null };
  const files = ['index', 'p/a', 'p/secret'].map((name) => [`dist/${name}.js`, `exports.name = '${name}';`]);
  const at = plantApp({
    'package.json': { dependencies: { dep: '1' } },
    'src/main.js':
      "import { name as a } from '~/p/a'; import { name as b } from '~/index.js'; import { name as c } from '~/p/secret'; console.log(a, b, c);",
    ...installed('dep', { exports }, Object.fromEntries(files))
  });
  const logs = await buildLibrary([
    alias({ entries: { '~': at('node_modules/dep/dist') } }),
    nodeResolve({ externals: true }),
    commonjs()
  ]);
  expect(logs).toEqual([expect.stringContaining('"dep" is declared, but bundled')]);
  expect(fs.readFileSync('dist/main.mjs', 'utf8')).toMatch(/from 'dep\/parts\/a'.*from 'dep'/s);
  expect(loadElsewhere()).toEqual(twice('p/a index p/secret'));
});

test("the project's broken manifest fails the build, whoever would resolve the import", async () => {
  const at = plantApp({
    'package.json': '{ "dependencies": { "dep": "1", } }',
    'src/main.js': "import 'dep';",
    ...cjs('dep', {}, '')
  });
  const finder = { resolveId: (id) => (id === 'dep' ? at('node_modules/dep/index.js') : null) };
  for (const plugins of [[], [finder]]) {
    const { error } = await build([...plugins, nodeResolve({ externals: true })]);
    expect(at.strip(error.message)).toContain('package.json is not valid JSON: a trailing comma');
  }
});

test.each([
  [['app', '#env'], 'app/a', 'src/main.js', 'external:app/a'],
  [['#env'], '#env', 'src/main.js', 'external:#env'],
  [['#in/*'], '#in/a', 'src/main.js', 'external:#in/a'],
  [[/^#/], '#in/a', 'src/main.js', 'external:#in/a'],
  [[/^#/], '#env', 'node_modules/dep/index.js', 'node_modules/dep/index.js'],
  [[/^[^./]/], '#env', 'src/main.js', 'src/a.js'],
  [[], 'app/a', 'src/main.js', 'src/a.js']
])('include %o makes of %s in %s: %s', async (include, specifier, importer, result) => {
  plantApp({
    'package.json': {
      name: 'app',
      exports: { './a': './src/a.js' },
      imports: { '#env': './src/a.js', '#in/*': './src/*.js' }
    },
    'src/a.js': '',
    ...installed('dep', { imports: { '#env': './index.js' } })
  });
  expect(await resolves(specifier, { externals: { include }, importer })).toBe(result);
});

test.each([{ rootDir: 'src' }, { rootDir: '.' }])(
  'a types bundle follows `paths` to what tsc has emitted with %j',
  async (more) => {
    const compilerOptions = {
      declaration: true,
      emitDeclarationOnly: true,
      outDir: 'types',
      module: 'preserve',
      paths: { '@/*': ['./src/*'] },
      types: [],
      ...more
    };
    const at = plant({
      'package.json': {},
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'src/main.ts': "export * from '@/a.js'; export * from '@/b'; export type { C } from '@/c';",
      'src/a.ts': 'export const a = 1;',
      'src/b/index.ts': 'export const b = 2;',
      'src/c.d.ts': 'export type C = 3;'
    });
    execFileSync(process.execPath, [`${OWN_MODULES}/typescript/bin/tsc`]);
    const input = path.join('types', path.relative(more.rootDir, 'src'), 'main.d.ts');
    const onlyBundling = { ...dts(), resolveId: undefined };
    const { code, chunks } = await build([nodeResolve({ tsconfig: true }), onlyBundling], { input });
    expect(code).toMatch(/a = 1.*b = 2.*C = 3/s);
    expect(chunks[0].moduleIds.map(at.strip).filter((id) => !id.endsWith('.d.ts'))).toEqual([]);
    expect((await build([nodeResolve({ tsconfig: true }), dts()], { input })).code).toBe(code);
  }
);
