import path from 'node:path';
import { rolldown } from 'rolldown';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL, BARREL_CASES, counter, kit, USES_A } from '../support/barrels.js';
import { plantSample } from '../support/samples.js';
import { plant } from '../support/tree.js';
import { nodePath } from './nodes.js';
import { hostPath, PROJECT, run } from './programs.js';
import { viteBuild, VITES, viteServe } from './vite-support.js';

describe.each([
  ['rollup2', 18],
  ['rollup3', 20],
  ['rollup5', 24]
])('%s on Node %i', (rollup, node) => {
  // Rollup 2 cannot import a name that is a string.
  const cases = BARREL_CASES.filter(({ files }) => rollup !== 'rollup2' || !files['main.js'].includes("{ '"));

  test.each(cases)('$name', async ({ files, options, skippable }) => {
    plant({
      ...files,
      'rollup.config.mjs': `import { nodeResolve } from '${PROJECT}/dist/index.js';
        import commonjs from '${PROJECT}/node_modules/@rollup/plugin-commonjs/dist/es/index.js';
        const counter = { name: 'counter', transform: (code, id) => void (code.includes('skippedByLazyBarrels') || console.log(id)) };
        export default [['whole', {}], ['lazy', ${JSON.stringify({ lazyBarrels: true, ...options })}]].map(([dir, options]) => ({
          input: 'main.js',
          output: { dir, entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' },
          plugins: [nodeResolve(options), commonjs(), dir === 'lazy' && counter]
        }));`
    });
    const { stdout: loaded } = await run(nodePath(node), [hostPath(`${rollup}/dist/bin/rollup`), '-c']);
    const [whole, lazy] = await Promise.all(
      ['whole', 'lazy'].map((dir) => run(nodePath(node), [`${dir}/main.mjs`]))
    );
    expect([lazy.stdout, skippable.filter((file) => loaded.includes(file))]).toEqual([whole.stdout, []]);
  });
});

const [{ vite: vite7 }, { vite: vite8 }] = VITES;
const LIBRARY = {
  build: {
    lib: { entry: 'main.js', formats: ['es'] },
    rollupOptions: { external: /^node:/, output: { inlineDynamicImports: true } }
  }
};
const printsOf = async (code) => (await run(process.execPath, ['--input-type=module', '-e', code])).stdout;

test.each(BARREL_CASES)('Vite 7: $name', async ({ files, options, skippable }) => {
  plant(files);
  const loaded = [];
  const lazy = await viteBuild(
    vite7,
    [nodeResolve({ lazyBarrels: true, ...options }), counter(loaded)],
    LIBRARY
  );
  const whole = await viteBuild(vite7, [], LIBRARY);
  expect([await printsOf(lazy), loaded.filter((file) => skippable.includes(file))]).toEqual([
    await printsOf(whole),
    []
  ]);
});

test('Vite 7 outlines no file that a plugin loads', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const loaded = [];
  const load = (id) => (id.endsWith('spare.js') ? 'export const spare = 2;' : null);
  await viteBuild(
    vite7,
    [nodeResolve({ lazyBarrels: true }), { enforce: 'post', load }, counter(loaded)],
    LIBRARY
  );
  expect(loaded.map((file) => path.basename(file)).sort()).toEqual([
    'a.js',
    'index.js',
    'main.js',
    'spare.js'
  ]);
});

test.each([
  [
    'manual-chunks-crash',
    { manualChunks: { core: ['view', 'router'], utils: ['store'] } },
    'class Router',
    []
  ],
  ['barrel-css-vite7', {}, 'color: red', ['node_modules/kit/b.js']],
  ['own-barrel-through-vite-alias', {}, 'id="p1"', []]
])('Vite 7: %s', async (id, output, text, skipped) => {
  const { at, options } = plantSample(id);
  const [whole, lazy] = [[], []];
  const config = {
    resolve: { alias: { '@': at('src') } },
    build: { rollupOptions: { input: 'main.js', output } }
  };
  const code = await viteBuild(vite7, [nodeResolve(options), counter(lazy)], config);
  expect(code).toBe(await viteBuild(vite7, [counter(whole)], config));
  expect([code, whole.filter((file) => !lazy.includes(file)).sort()]).toEqual([
    expect.stringContaining(text),
    skipped
  ]);
});

test('Vite 8, Rolldown and a dev server get no outline, and Vite says so', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const codes = [];
  const transform = (code, id) => void (id.includes('spare.js') && codes.push(code));
  const plugins = () => [nodeResolve({ lazyBarrels: true }), { name: 'codes', enforce: 'pre', transform }];
  const logs = [];
  await viteBuild(vite8, plugins(), { ...LIBRARY, logs });
  await (await rolldown({ input: 'main.js', plugins: plugins() })).generate({});
  await (await viteServe(vite7, plugins(), { logs, optimizeDeps: { exclude: ['kit'] } })).crawl('/main.js');
  expect(logs.join()).toMatch(/`lazyBarrels` has no effect.*`lazyBarrels` applies only in builds/s);
  expect(new Set(codes)).toEqual(new Set(["export const spare = 'spare';"]));
});

test.each([
  ['the barrel', { 'index.js': `import './b.js' with { type: 'x' }; ${BARREL}` }],
  ['a member', { 'a.js': "import './b.js' with { type: 'x' }; export const a = 1;" }]
])('Rollup 5 does not stall on import attributes in %s', async (_title, files) => {
  plant({
    ...kit(files),
    'main.js': USES_A,
    'rollup.config.mjs': `import { nodeResolve } from '${PROJECT}/dist/index.js';
      export default { input: 'main.js', plugins: [nodeResolve({ lazyBarrels: true })] };`
  });
  const { stdout, stderr } = await run(nodePath(24), [hostPath('rollup5/dist/bin/rollup'), '-c']);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('log(a)'),
    expect.not.stringContaining('stood still')
  ]);
});
