// Each of these would pass on a stale answer if one rule of the caches were dropped.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { saysNew } from '../support/watch.js';

const OLD_AND_NEW = { 'old.js': "console.log('old');", 'new.js': "console.log('new');" };

test.each([[['src/main.js', 'src/lib/a.js']], [['src/lib/a.js', 'src/main.js']]])(
  'a nested copy and the root copy stay apart when %j ask',
  (importers) => {
    const at = plantApp({
      ...installed('dep', {}),
      ...installed('dep', {}, ['index.js'], 'src/lib/node_modules')
    });
    const resolver = createResolver();
    const answers = importers.map((importer) => [
      importer,
      at.strip(resolver.resolve('dep', at(importer)).path)
    ]);
    expect(Object.fromEntries(answers)).toEqual({
      'src/main.js': 'node_modules/dep/index.js',
      'src/lib/a.js': 'src/lib/node_modules/dep/index.js'
    });
  }
);

test('a manifest of the same size and time of modification is read again', async () => {
  const at = plantApp({
    'src/main.js': "export { default } from 'dep';",
    ...installed('dep', {}, ['a.js', 'b.js'])
  });
  const plugin = nodeResolve();
  for (const main of ['a.js', 'b.js']) {
    at.write({ 'node_modules/dep/package.json': { main } });
    // As npm does, which gives each file the same date.
    fs.utimesSync(at('node_modules/dep/package.json'), 499162500, 499162500);
    await sleep(80);
    expect((await build([plugin])).code).toContain(`dep/${main}`);
  }
});

test('a manifest that appears after a failure is read', () => {
  const at = plantApp({ 'node_modules/dep/lib.js': '' });
  const resolver = createResolver();
  expect(resolver.resolve('dep', at('src/main.js')).kind).toBe('unresolved');
  at.write({ 'node_modules/dep/package.json': { main: 'lib.js' } });
  expect(resolver.resolve('dep', at('src/main.js')).path).toBe(at('node_modules/dep/lib.js'));
});

test.each([
  ['counts whole seconds', { mtimeMs: 9000, ctimeMs: 9000 }],
  ['is fine', { mtimeMs: 9990.5, ctimeMs: 9990.5 }],
  ['has been set back by an installer', { mtimeMs: 1000, ctimeMs: 9990.5 }]
])('an edit within one tick is seen where the clock %s', async (_title, times) => {
  const at = plantApp({
    'src/main.js': "import 'dep';",
    ...installed('dep', { main: 'old.js' }, OLD_AND_NEW)
  });
  vi.useFakeTimers({ toFake: ['Date'], now: 10_000 });
  onTestFinished(() => vi.useRealTimers());
  const stopped =
    (stat) =>
    (...args) => {
      const stats = stat(...args);
      return stats && Object.assign(stats, times);
    };
  const plugin = nodeResolve({
    fs: { ...fs, statSync: stopped(fs.statSync), lstatSync: stopped(fs.lstatSync) }
  });
  await build([plugin]);
  at.write({
    'node_modules/dep/package.json': fs
      .readFileSync(at('node_modules/dep/package.json'), 'utf8')
      .replace('old', 'new')
  });
  expect((await build([plugin])).code).toSatisfy(saysNew);
});

test('a file that takes the place of a folder after a failure is found', () => {
  const at = plantApp({ 'src/a/other.js': '' });
  const resolver = createResolver();
  expect(resolver.resolve('./a', at('src/main.js')).kind).toBe('unresolved');
  at.remove('src/a');
  at.write({ 'src/a': '' });
  expect(resolver.resolve('./a', at('src/main.js')).path).toBe(at('src/a'));
});

test('a resolver on its own keeps an answer until it is told of a change', async () => {
  const at = plantApp(installed('dep', { main: 'old.js' }, OLD_AND_NEW));
  const resolver = createResolver();
  const answer = () => at.strip(resolver.resolve('dep', at('src/main.js')).path);
  resolver.invalidate(at('never-read.js'));
  answer();
  at.write({ 'node_modules/dep/package.json': { main: 'new.js' } });
  await sleep(10);
  expect(answer()).toBe('node_modules/dep/old.js');
  resolver.invalidate(at('node_modules/dep/package.json'));
  expect(answer()).toBe('node_modules/dep/new.js');
});

test('a server that calls the hook in watch mode sees a change at its next call', async () => {
  const at = plantApp(installed('dep', { main: 'old.js' }, OLD_AND_NEW));
  const { handler } = nodeResolve().resolveId;
  const context = { meta: { watchMode: true }, resolve() {}, warn() {} };
  const ask = () => handler.call(context, 'dep', at('src/main.js'), {});
  const before = ask();
  at.write({ 'node_modules/dep/package.json': { main: 'new.js' } });
  expect(await Promise.all([before, ask()])).toMatchObject([
    { id: at('node_modules/dep/old.js') },
    { id: at('node_modules/dep/new.js') }
  ]);
});

describe("Rollup's cache", () => {
  const files = {
    'src/main.js': "import 'dep'; import './last.js';",
    'src/last.js': '',
    ...installed('dep', { main: 'old.js' }, OLD_AND_NEW)
  };
  const edit = (at) => at.write({ 'node_modules/dep/package.json': { main: 'new.js' } });

  test('is checked for each import of a module', async () => {
    const at = plantApp(files);
    const { cache } = await build([nodeResolve()]);
    edit(at);
    expect((await build([nodeResolve()], { cache })).code).toSatisfy(saysNew);
  });

  test('keeps the answers of a module for which a plugin asks for one more', async () => {
    const at = plantApp(files);
    const asker = {
      async moduleParsed({ id }) {
        await this.resolve('./last.js', id);
      }
    };
    const first = await build([nodeResolve()]);
    const second = await build([nodeResolve(), asker], { cache: first.cache });
    const transform = vi.fn(() => null);
    await build([nodeResolve(), { transform }], { cache: structuredClone(second.cache) });
    expect(transform).not.toHaveBeenCalled();
    edit(at);
    expect((await build([nodeResolve()], { cache: second.cache })).code).toSatisfy(saysNew);
  });

  test('is checked after a build in which another plugin has vouched for it', async () => {
    const at = plantApp(files);
    const { cache } = await build([nodeResolve()]);
    edit(at);
    const voucher = { shouldTransformCachedModule: { order: 'pre', handler: () => false } };
    const second = await build([voucher, nodeResolve()], { cache });
    expect((await build([nodeResolve()], { cache: second.cache })).code).toSatisfy(saysNew);
  });

  test.each([
    ["import 'dep';", 'import'],
    ["require('dep');", 'require']
  ])('is checked with the condition of `%s`', async (code, condition) => {
    const exports = { import: './old.js', require: './old.js' };
    const at = plantApp({
      'src/main.js': "import './a.js';",
      'src/a.js': code,
      ...installed('dep', { exports }, OLD_AND_NEW)
    });
    const { cache } = await build([nodeResolve(), commonjs()]);
    at.write({ 'node_modules/dep/package.json': { exports: { ...exports, [condition]: './new.js' } } });
    const changed = await build([nodeResolve(), commonjs()], { cache });
    expect(changed.code).toSatisfy(saysNew);
    const transform = vi.fn(() => null);
    await build([nodeResolve(), commonjs(), { transform }], { cache: changed.cache });
    expect(transform).not.toHaveBeenCalled();
  });
});

test('no fix leads to a declaration file', () => {
  const at = plantApp(installed('dep', { exports: { './types': './index.d.ts' } }, ['index.d.ts']));
  expect(createResolver().resolve('dep/index.d.ts', at('src/main.js')).message).not.toMatch(
    /Write|Did you mean/
  );
});

test('a node_modules folder that a plugin creates after other imports were resolved is searched', async () => {
  const at = plantApp({
    'src/main.js': "import 'dep'; import './a.js';",
    'src/a.js': '',
    ...installed('dep', {})
  });
  const installer = {
    async transform(_code, id) {
      if (id !== at('src/a.js')) return null;
      at.write({ 'src/node_modules/late/index.js': "console.log('new');" });
      await sleep(10);
      return "import 'late';";
    }
  };
  expect((await build([nodeResolve(), installer])).code).toSatisfy(saysNew);
});
