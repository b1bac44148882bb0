import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

test('each kind of result', () => {
  const at = plantApp({
    'package.json': { browser: { gone: false } },
    ...installed('dep', { sideEffects: false, exports: { import: './a.mjs', require: './a.cjs' } }, [
      'a.mjs',
      'a.cjs'
    ])
  });
  const { resolve } = createResolver({ browser: true, resolveOnly: ['dep'] });
  const importer = at('src/main.js');
  expect(resolve('dep?x', importer)).toStrictEqual({
    kind: 'file',
    path: at('node_modules/dep/a.mjs'),
    suffix: '?x',
    sideEffects: false,
    format: 'module',
    notes: []
  });
  expect(resolve('dep', pathToFileURL(importer), { isRequire: true }).format).toBe('commonjs');
  expect(resolve('./main', pathToFileURL(importer).href).path).toBe(importer);
  expect(resolve('./src/main').path).toBe(importer);
  expect(resolve('./main', `${at('src')}/`).path).toBe(importer);
  expect(resolve('fs', importer)).toStrictEqual({ kind: 'builtin', id: 'fs', notes: [] });
  expect(resolve('other/x', importer)).toStrictEqual({ kind: 'external', id: 'other/x', notes: [] });
  expect(resolve('gone', importer)).toStrictEqual({ kind: 'empty', notes: [] });
});

test.each([
  ['a.js', 'module'],
  ['cjs/a.js', 'commonjs'],
  ['a.cjs', 'commonjs'],
  ['a.json', 'json'],
  ['a.css', undefined]
])('%s has the format %s', (file, format) => {
  plantApp(
    installed('dep', { type: 'module', exports: { './*': './*' } }, { [file]: '', 'cjs/package.json': {} })
  );
  expect(createResolver().resolve(`dep/${file}`)).toMatchObject({ kind: 'file', format });
});

test("a failure and a trace are in the plugin's words", async () => {
  const at = plantApp({ 'src/main.js': "import 'dpe';", ...installed('dep', {}) });
  const [trace, advice] = (await build([nodeResolve({ trace: 'dpe' })])).infos;
  const { code, message, steps } = createResolver().explain('dpe', at('src/main.js'));
  expect(advice).toMatchObject({ pluginCode: code, message: `[plugin node-resolve] ${message}` });
  expect(trace.message.split('\n  ').slice(1)).toEqual(steps);
});

test('findPackage', () => {
  const at = plantApp({
    ...installed('@s/types', { exports: {} }, [], 'store'),
    'node_modules/@s/types': link('../../store/@s/types'),
    ...installed('events', { version: '1.0.0' }, [], 'src/node_modules'),
    'node_modules/broken/package.json': '{'
  });
  const { findPackage } = createResolver();
  expect(findPackage('@s/types').root).toBe(at('store/@s/types'));
  expect(createResolver({ preserveSymlinks: true }).findPackage('@s/types').root).toBe(
    at('node_modules/@s/types')
  );
  expect(findPackage('events', at('src/main.js')).packageJson.version).toBe('1.0.0');
  expect(['events', '..', 'late', ''].map((name) => findPackage(name))).toEqual([
    undefined,
    undefined,
    undefined,
    undefined
  ]);
  expect(() => findPackage('broken')).toThrow('broken/package.json is not valid JSON');
  at.write(installed('late', {}));
  expect(findPackage('late').root).toBe(at('node_modules/late'));
});

test.each(CHANGES)('invalidate() after $title', ({ specifier, files, change, options }) => {
  const at = plantApp(files);
  const resolver = createResolver(options);
  resolver.resolve(specifier, at('src/main.js'));
  change(at);
  resolver.invalidate();
  expect(resolver.resolve(specifier, at('src/main.js'))).toEqual(
    createResolver(options).resolve(specifier, at('src/main.js'))
  );
});

test.each([
  ['store/a/package.json', false],
  ['node_modules/a/package.json', false],
  ['store/a', false],
  ['store/a/package.json', true]
])('invalidate(%s) forgets that path alone, with preserveSymlinks %s', (changed, preserveSymlinks) => {
  const both = (main) => ({
    ...installed('a', { main }, ['1.js', '2.js'], 'store'),
    ...installed('b', { main }, ['1.js', '2.js'])
  });
  const at = plantApp({ ...both('1.js'), 'node_modules/a': link('../store/a') });
  const resolver = createResolver({ preserveSymlinks });
  const entries = () => ['a', 'b'].map((name) => resolver.resolve(name, at('src/main.js')).path.slice(-4));
  entries();
  at.write(both('2.js'));
  expect(entries()).toEqual(['1.js', '1.js']);
  resolver.invalidate(at(changed));
  expect(entries()).toEqual(['2.js', '1.js']);
});

test('invalidate(path) takes a deleted file out of a listing', () => {
  const names = Array.from({ length: 20 }, (_, index) => `f${index}.mjs`);
  const at = plantApp(installed('dep', {}, [...names, 'f19.js']));
  const resolver = createResolver();
  for (const name of names) resolver.resolve(`dep/${name}`, at('src/main.js'));
  at.remove('node_modules/dep/f19.mjs');
  resolver.invalidate(at('node_modules/dep/f19.mjs'));
  expect(resolver.resolve('dep/f19', at('src/main.js')).path).toBe(at('node_modules/dep/f19.js'));
});

test('the import map example in the manual maps lit', async () => {
  const project = fileURLToPath(new URL('../..', import.meta.url));
  const [, example] = /```js\n(\/\/ import-map\.js.*?)```/s.exec(
    fs.readFileSync(`${project}docs/resolver.md`, 'utf8')
  );
  const at = plantApp({
    'package.json': { type: 'module' },
    'import-map.js': example,
    'node_modules/rollup-plugin-fast-resolve': link(project)
  });
  for (const name of ['lit', 'lit-html', 'lit-element', '@lit', '@lit-labs', '@types/trusted-types']) {
    fs.cpSync(`${project}node_modules/${name}`, at(`node_modules/${name}`), { recursive: true });
  }
  execFileSync(process.execPath, ['import-map.js']);
  const { imports } = JSON.parse(fs.readFileSync('importmap.json', 'utf8'));
  expect(imports).toMatchObject({
    lit: '/node_modules/lit/index.js',
    'lit-html': '/node_modules/lit-html/lit-html.js'
  });

  // The map alone must be enough to load the whole library.
  const byMap = { resolveId: (id) => (imports[id] ? at(imports[id]) : null) };
  const { chunks, warnings } = await build([byMap], { input: at(imports.lit) });
  expect([chunks[0].exports.includes('LitElement'), warnings]).toEqual([true, []]);
});

test('notes tell of a manifest that was ignored, each time', () => {
  const at = plantApp({
    ...installed('dep', {}, { 'package.json': '{ "main": "a.js", }', 'index.js': '' }),
    ...installed('fine', {})
  });
  const { resolve, explain } = createResolver();
  for (const ask of [resolve, resolve, explain]) {
    expect(ask('./index.js', at('node_modules/dep/a.js'))).toMatchObject({
      path: at('node_modules/dep/index.js'),
      notes: [{ code: 'ERR_INVALID_PACKAGE_CONFIG', message: expect.stringContaining('a trailing comma') }]
    });
  }
  expect(resolve('fine', at('src/main.js')).notes).toEqual([]);
});

test('invalidate(path) forgets a browser map that a nested manifest has inherited', () => {
  const manifest = (target) => installed('dep', { browser: { os: target } }, ['1.js', '2.js']);
  const at = plantApp({ ...manifest('./1.js'), 'node_modules/dep/es/package.json': {} });
  const resolver = createResolver({ browser: true });
  const ask = () => resolver.resolve('os', at('node_modules/dep/es/a.js')).path;
  expect(ask()).toBe(at('node_modules/dep/1.js'));
  at.write(manifest('./2.js'));
  resolver.invalidate(at('node_modules/dep/package.json'));
  expect(ask()).toBe(at('node_modules/dep/2.js'));
});

test('a manifest that cannot be read for `format` is a result, not an exception', () => {
  const at = plantApp(installed('dep', { exports: './es/a.js' }, { 'es/a.js': '', 'es/package.json': '' }));
  fs.truncateSync(at('node_modules/dep/es/package.json'), 17 * 1024 * 1024);
  expect(createResolver().resolve('dep')).toMatchObject({
    kind: 'unresolved',
    message: expect.stringContaining('es/package.json')
  });
});
