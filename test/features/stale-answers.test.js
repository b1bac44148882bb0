// Each of these would pass on a stale answer if one rule of the caches were dropped.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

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

test('a cached module that another plugin has vouched for is still checked later', async () => {
  const at = plantApp({
    'src/main.js': "export { default } from 'dep';",
    ...installed('dep', { main: 'a.js' }, ['a.js', 'b.js'])
  });
  const { cache } = await build([nodeResolve()]);
  at.write({ 'node_modules/dep/package.json': { main: 'b.js' } });
  const voucher = { shouldTransformCachedModule: { order: 'pre', handler: () => false } };
  const second = await build([voucher, nodeResolve()], { cache });
  expect((await build([nodeResolve()], { cache: second.cache })).code).toContain('dep/b.js');
});

test('no fix leads to a declaration file', () => {
  const at = plantApp(installed('dep', { exports: { './types': './index.d.ts' } }, ['index.d.ts']));
  expect(createResolver().resolve('dep/index.d.ts', at('src/main.js')).message).not.toMatch(
    /Write|Did you mean/
  );
});
