import { rolldown } from 'rolldown';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL_CASES, counter } from '../support/barrels.js';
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
        const counter = { name: 'counter', transform: (_code, id) => void console.log(id) };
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

const OWN = {
  'package.json': { sideEffects: false },
  'main.js': "import { a } from './ui'; console.log(a);",
  'ui/index.ts': "export * from './a'; export { spare } from './spare';",
  'ui/a.ts': "export const a: string = 'a';",
  'ui/spare.ts': 'export const spare = 1;'
};

test('Vite 7 skips members of a TypeScript barrel', async () => {
  plant(OWN);
  const loaded = [];
  const code = await viteBuild(vite7, [nodeResolve({ lazyBarrels: true }), counter(loaded)], LIBRARY);
  expect([await printsOf(code), loaded.sort()]).toEqual(['a\n', ['main.js', 'ui/a.ts', 'ui/index.ts']]);
});

test.each([
  [
    'manual-chunks-crash',
    { manualChunks: { core: ['view', 'router'], utils: ['store'] } },
    'class Router',
    []
  ],
  ['barrel-css-vite7', {}, 'color: red', ['node_modules/kit/b.js']],
  ['own-barrel-through-vite-alias', {}, 'id="p1"', ['src/icons/set/p0.svg?raw', 'src/icons/set/p3.svg?raw']]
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

test('Vite 8, Rolldown and a dev server get no stand-in', async () => {
  plant({ ...OWN, 'main.js': "import { a } from './ui/index.ts'; console.log(a);" });
  const ids = [];
  const plugins = () => [
    nodeResolve({ lazyBarrels: true }),
    { name: 'ids', enforce: 'pre', load: (id) => void ids.push(id) }
  ];
  await viteBuild(vite8, plugins(), LIBRARY);
  await (await rolldown({ input: 'main.js', plugins: plugins().reverse() })).generate({});
  await (await viteServe(vite7, plugins())).crawl('/main.js');
  expect(ids.filter((id) => id.endsWith('ui/index.ts'))).toHaveLength(3);
  expect(ids.join()).not.toContain('skipped-import');
});
