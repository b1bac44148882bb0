import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createResolver, nodeResolve } from '../../dist/index.js';
import { answerTo, build, resolves } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

afterEach(() => vi.restoreAllMocks());

const resolveIn = (at, specifier, options) => createResolver(options).resolve(specifier, at('src/main.js'));

describe('manifests as people save them', () => {
  const text = '{\r\n  "description": "café",\r\n  "exports": "./día.js"\r\n}\r\n';
  const [before, after] = text.split('é');
  test.each([
    ['CRLF', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['a stray Latin-1 byte', Buffer.concat([Buffer.from(before), Buffer.from([0xe9]), Buffer.from(after)])]
  ])('%s', async (_title, bytes) => {
    plantApp(installed('dep', {}, { 'package.json': bytes, 'día.js': '' }));
    expect(await resolves('dep')).toBe('node_modules/dep/día.js');
  });

  test.each([
    { main: false },
    { main: ['a.js'] },
    { browser: [] },
    { browser: { './index.js': true } },
    { sideEffects: [1, null] },
    { module: {} }
  ])('%j is passed over', async (manifest) => {
    plantApp(installed('dep', manifest));
    expect(await answerTo('dep', { browser: true })).toMatchObject({
      result: 'node_modules/dep/index.js',
      sideEffects: true
    });
  });

  test('a broken manifest that no import depends on is not even mentioned', async () => {
    plantApp({
      'package.json': '{',
      'src/package.json': {},
      'src/main.js': "export { default } from 'dep';",
      ...installed('dep', {}),
      'node_modules/other/package.json': ''
    });
    expect(await build([nodeResolve()])).toMatchObject({
      code: expect.stringContaining('dep/index.js'),
      infos: [],
      warnings: []
    });
  });

  test("the importer's broken manifest stops only what it might have redirected", async () => {
    plantApp({ 'package.json': '{ "browser": { "dep": false }, }', ...installed('dep', {}) });
    expect(await resolves('dep')).toBe('node_modules/dep/index.js');
    expect((await answerTo('dep', { browser: true })).error.message).toContain(
      'a trailing comma at line 1, column 32'
    );
  });
});

describe('the disk', () => {
  /** No real disk fails on request, and root may read everything, so one call is made to fail. */
  function failOnce(method, ending, code) {
    const real = fs[method];
    const spy = vi.spyOn(fs, method).mockImplementation((file, ...rest) => {
      if (String(file).endsWith(ending))
        throw Object.assign(new Error(`${code}: trouble, ${method}`), { code });
      return real(file, ...rest);
    });
    return () => spy.mockRestore();
  }

  test.each([
    ['lstatSync', 'dep/a.mjs', 'EIO'],
    ['lstatSync', 'dep/package.json', 'EACCES'],
    ['readFileSync', 'dep/package.json', 'EMFILE']
  ])('%s of %s with %s is reported and not remembered', (method, ending, code) => {
    const at = plantApp(installed('dep', { main: 'a' }, ['a.mjs', 'a.js', 'index.js']));
    const resolver = createResolver();
    const heal = failOnce(method, ending, code);
    expect(resolver.resolve('dep', at('src/main.js'))).toMatchObject({
      code: 'ERR_FILE_SYSTEM',
      message: expect.stringContaining(`${ending} cannot be read (${code}`)
    });
    heal();
    expect(resolver.resolve('dep', at('src/main.js')).path).toBe(at('node_modules/dep/a.mjs'));
  });

  test('folders that cannot be listed or searched, for a user other than root', () => {
    const names = Array.from({ length: 40 }, (_, index) => `f${index}.js`);
    const at = plantApp({ ...installed('unlisted', {}, names), ...installed('closed', {}) });
    const script = `
      const resolver = require(${JSON.stringify(new URL('../../dist/index.cjs', import.meta.url).pathname)}).createResolver();
      resolver.resolve('loads-the-explanations');
      if (process.getuid() === 0) process.setuid(65534);
      const ask = (specifier) => resolver.resolve(specifier, 'src/main.js');
      console.log(JSON.stringify([${JSON.stringify(names)}.map((name) => ask('unlisted/' + name).kind), ask('closed').message]));`;
    const modes = { '': 0o755, 'node_modules/unlisted': 0o111, 'node_modules/closed': 0 };
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
    const [kinds, message] = JSON.parse(execFileSync(process.execPath, ['-e', script]));
    for (const name of Object.keys(modes)) fs.chmodSync(at(name), 0o755);
    expect(new Set(kinds)).toEqual(new Set(['file']));
    expect(message).toContain('closed/package.json cannot be read (EACCES');
  });

  test('a FIFO named package.json is no manifest', async () => {
    const at = plantApp({ 'node_modules/dep/index.js': '' });
    execFileSync('mkfifo', [at('node_modules/dep/package.json')]);
    expect(await resolves('dep')).toBe('node_modules/dep/index.js');
  });

  test('a file that vanishes mid-build is named', async () => {
    const at = plantApp({ 'src/main.js': "import 'dep';", ...installed('dep', {}) });
    const remover = { load: (id) => void (id.includes('node_modules') && at.remove('node_modules')) };
    expect((await build([nodeResolve(), remover])).error.message).toContain('node_modules/dep/index.js');
  });

  test('links are followed as the system follows them', () => {
    const at = plantApp({
      'a/b/keep': '',
      'a/x.js': '',
      'x.js': '',
      hop: link('a/b'),
      'src/l.js': link('../hop/../x.js')
    });
    expect(resolveIn(at, './l.js').path).toBe(at('a/x.js'));
  });

  test('names that differ in case are different files after a listing too', () => {
    const names = Array.from({ length: 20 }, (_, index) => `f${index}.js`);
    const at = plantApp(installed('dep', {}, [...names, 'A.js', 'a.js']));
    const resolver = createResolver();
    const paths = [...names, 'A.js', 'a.js', 'F1.js'].map(
      (name) => resolver.resolve(`dep/${name}`, at('src/main.js')).path
    );
    expect(paths.slice(-3)).toEqual([at('node_modules/dep/A.js'), at('node_modules/dep/a.js'), undefined]);
  });

  test('entry fields that point at each other end', () => {
    const at = plantApp({
      ...installed('a', { main: '../b', module: '../b' }, []),
      ...installed('b', { main: '../a', module: '../a' }, [])
    });
    expect(resolveIn(at, 'a').code).toBe('ERR_MODULE_NOT_FOUND');
  });

  test.each([
    `./${'x'.repeat(300)}`,
    `./${'a/'.repeat(2000)}x`,
    `./${'a/'.repeat(100_000)}x`,
    '#'.repeat(100_000)
  ])('long specifier %# is unresolved', (specifier) => {
    expect(resolveIn(plantApp({}), specifier, { browser: true }).kind).toBe('unresolved');
  });
});

// With backtracking, each of these would run for years.
describe('limits', () => {
  test('the size of a manifest', () => {
    const at = plantApp(installed('dep', {}));
    fs.truncateSync(at('node_modules/dep/package.json'), 17 * 1024 * 1024);
    expect(resolveIn(at, 'dep').message).toContain('dep/package.json is larger than the limit of 16 MiB');
  });

  test.each([
    [100, 'file'],
    [100_000, 'unresolved']
  ])('conditions nested %i deep give %s', (depth, kind) => {
    const manifest = `{ "exports": ${'{"default":'.repeat(depth)}"./index.js"${'}'.repeat(depth)} }`;
    const result = resolveIn(
      plantApp(installed('dep', {}, { 'package.json': manifest, 'index.js': '' })),
      'dep'
    );
    expect(result.kind).toBe(kind);
    if (kind === 'unresolved')
      expect(result.message).toMatch(/dep\/package\.json nests deeper than the limit of 100/);
  });

  test.each([
    [`${'*a'.repeat(40)}*b`, false],
    [`${'**/a/'.repeat(30)}b`, false],
    [`{x,y}${'*a'.repeat(40)}*b`, false],
    ['+(a|aa)b', null],
    [`${'*[a]'.repeat(40)}b`, null],
    ['{a,b}'.repeat(40), null]
  ])('the glob %s gives %s', (glob, sideEffects) => {
    const file = `${'a/'.repeat(60)}${'a'.repeat(200)}.js`;
    expect(
      resolveIn(plantApp(installed('dep', { sideEffects: [glob] }, [file])), `dep/${file}`).sideEffects
    ).toBe(sideEffects);
  });

  test.each(['\n', ' ', ';import  a ', ',export\n'])('modulesOnly on a megabyte of %j', (piece) => {
    const code = `;import ${piece.repeat(1e6 / piece.length)}(`;
    const at = plantApp(installed('dep', {}, { 'index.js': code }));
    expect(resolveIn(at, 'dep', { modulesOnly: true }).code).toBe('NOT_AN_ES_MODULE');
  });
});
