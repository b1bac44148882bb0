import fs from 'node:fs';
import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import image from '@rollup/plugin-image';
import json from '@rollup/plugin-json';
import typescript from '@rollup/plugin-typescript';
import { visualizer } from 'rollup-plugin-visualizer';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, evaluate } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';
import { buildLikeUpstream } from '../support/upstream.js';

test('commonjs with a cycle, json, image and visualizer', async () => {
  const at = plantApp({
    'src/main.js': "export { default as sum } from 'cycle'; export { default as logo } from 'art/logo.svg';",
    ...installed(
      'cycle',
      {},
      {
        'index.js': "exports.a = 1; exports.b = require('./b').b + require('./data').c + require('dual');",
        'b.js': "exports.b = require('./').a + 1;",
        'data.json': { c: 10 }
      }
    ),
    ...installed(
      'dual',
      { exports: { import: './no.mjs', require: './yes.js' } },
      { 'no.mjs': '', 'yes.js': 'module.exports = 100;' }
    ),
    ...installed('art', {}, { 'logo.svg': '<svg/>' })
  });
  const { code } = await buildLikeUpstream(() => [
    commonjs(),
    json(),
    image(),
    visualizer({ template: 'raw-data', filename: 'stats.json' })
  ]);
  expect({ ...(await evaluate(code)) }).toEqual({
    sum: { a: 1, b: 112 },
    logo: expect.stringContaining('data:image/svg+xml')
  });
  expect(fs.readFileSync(at('stats.json'), 'utf8')).toContain('yes.js');
});

test('typescript', async () => {
  plantApp({
    'tsconfig.json': {
      compilerOptions: {
        module: 'esnext',
        moduleResolution: 'bundler',
        lib: ['es5'],
        types: [],
        strict: false
      }
    },
    'src/main.ts': "export { a } from './a.js'; export { default } from 'dep';",
    'src/a.ts': 'export const a: number = 1;',
    ...installed('dep', {})
  });
  const { code } = await buildLikeUpstream(() => [typescript()], { input: 'src/main.ts' });
  expect({ ...(await evaluate(code)) }).toEqual({ a: 1, default: 'dep/index.js' });
});

test('manualChunks and dynamic imports', async () => {
  plantApp({
    'src/main.js': "export { default } from 'dep'; export const later = import('lazy');",
    ...installed('dep', {}),
    ...installed('lazy', {})
  });
  const manualChunks = (id) => (id.includes('/dep/') ? 'vendor' : undefined);
  const { chunks } = await buildLikeUpstream(undefined, { output: { manualChunks } });
  expect(chunks.map(({ name }) => name).sort()).toEqual(['lazy', 'main', 'vendor']);
});

test.each([
  [false, 2],
  [true, 3]
])('preserveSymlinks %s gives %i modules', async (preserveSymlinks, count) => {
  plantApp({
    'src/main.js': "export { default as a } from 'a'; export { default as b } from 'b';",
    ...installed('a', {}),
    'node_modules/b': link('a')
  });
  const { chunks } = await buildLikeUpstream(undefined, { preserveSymlinks });
  expect(chunks[0].moduleIds).toHaveLength(count);
});

test("as the alias plugin's customResolver", async () => {
  const at = plantApp({
    'src/main.js': "export { default } from '@/lib';",
    'src/lib/index.vue': 'export default 5;'
  });
  const customResolver = nodeResolve({ extensions: ['.vue'] });
  const plugins = [alias({ entries: { '@': at('src') }, customResolver })];
  expect((await build(plugins)).code).toContain('= 5');
  at.write({ 'src/lib.vue': 'export default 6;' });
  expect((await build(plugins)).code).toContain('= 6');
});

test('a direct caller needs no buildStart, options or full context', async () => {
  const at = plantApp(installed('dep', {}));
  const plugin = nodeResolve();
  const call = (specifier) =>
    plugin.resolveId.handler.call({ resolve() {}, warn() {} }, specifier, at('src/main.js'));
  expect(await call('dep')).toEqual({ id: at('node_modules/dep/index.js'), moduleSideEffects: null });
  expect([await call('absent'), await call('\0other'), await call('fs')]).toEqual([null, null, false]);
  expect(plugin.load('\0node-resolve:empty.js')).toBe('export default {};');
  expect(Object.assign(plugin.resolveId, { order: 'pre' }).order).toBe('pre');
});
