// Random projects behind an index.html in Vite 7, with lazyBarrels off and on.
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { barrelProjects, layoutOf, MANUAL_CHUNKS, treeOf } from '../support/barrel-projects.js';
import { counter } from '../support/barrels.js';
import { samples } from '../support/seeded.js';
import { installed, plant } from '../support/tree.js';
import { runNode } from './programs.js';
import { viteOutput, VITES } from './vite-support.js';

const page = (script) => `<script type="module" src="/${script}"></script>`;
const RUNNER = `const tasks = [];
const link = () => ({ setAttribute() {}, addEventListener: (name, listener) => name === 'load' && listener() });
const document = { createElement: link, querySelector() {}, getElementsByTagName: () => [], head: { appendChild() {} } };
Object.assign(globalThis, { document, window: { dispatchEvent() {} }, later: (task) => tasks.push(task) });
globalThis.log = (value) => console.log(JSON.stringify(value));
try {
  await import('./main.js');
  for (const task of tasks) log(Object.keys(await task()));
} catch (error) {
  log(error.name);
}`;

test.each(Object.keys(MANUAL_CHUNKS))(
  'the same files, order and logs with manualChunks: %s',
  async (kind) => {
    let skipping = 0;
    for (const project of samples(barrelProjects, 4)) {
      const tree = treeOf(project);
      const at = plant({ ...tree, 'main.html': page('main.js'), 'second.html': page('second.js') });
      async function buildWith(lazyBarrels) {
        const loaded = [];
        const output = await viteOutput(VITES[0].vite, [nodeResolve({ lazyBarrels }), counter(loaded)], {
          resolve: { alias: { '@': at() } },
          build: {
            write: true,
            modulePreload: false,
            rollupOptions: {
              input: ['main.html', 'second.html'],
              output: { manualChunks: MANUAL_CHUNKS[kind], entryFileNames: '[name].js' }
            }
          }
        });
        at.write({ 'dist/run.js': RUNNER, 'dist/package.json': { type: 'module' } });
        return { count: loaded.length, result: [layoutOf(output), (await runNode(['dist/run.js'])).stdout] };
      }
      const [whole, lazy] = [await buildWith(false), await buildWith(true)];
      expect(lazy.result, JSON.stringify(tree)).toEqual(whole.result);
      expect(whole.result[1]).toMatch(/"main"|ReferenceError|TypeError/);
      if (lazy.count < whole.count) skipping++;
    }
    expect(skipping).toBeGreaterThan(0);
  }
);

test.each([
  ['virtual modules', (id) => (id.startsWith('\0') ? 'vendor' : id.includes('/kit/') ? 'kit' : null)],
  ['a folder of a package', (id) => (id.includes('/kit/charts/') ? 'charts' : MANUAL_CHUNKS.vendor(id))],
  ['all packages', MANUAL_CHUNKS.vendor]
])('a split by %s keeps the style sheet and the chunks of a skipped module', async (_title, manualChunks) => {
  plant({
    'index.html': page('main.js'),
    'main.js':
      "import { lib } from 'framework'; console.log(lib.context()); globalThis.open = () => import('./page.js');",
    'page.js': "import { line } from 'kit/charts/index.js'; console.log(line());",
    ...installed(
      'framework',
      { sideEffects: false },
      { 'index.js': 'export const lib = { context: () => ({}) };' }
    ),
    ...installed(
      'kit',
      { sideEffects: ['**/setup.js', '**/*.css'] },
      {
        'charts/index.js': "export { bar } from './bar.js'; export { line } from './line.js';",
        'charts/bar.js':
          "import './bar.css'; import { scale } from './setup.js'; export const bar = () => scale;",
        'charts/bar.css': '.row { display: flex }',
        'charts/line.js': "import { scale } from './setup.js'; export const line = () => scale;",
        'charts/setup.js':
          "import { lib } from 'framework'; export const scale = (globalThis.scale = lib.context());"
      }
    )
  });
  async function filesWith(lazyBarrels) {
    const build = { rollupOptions: { input: 'index.html', output: { manualChunks } } };
    const output = await viteOutput(VITES[0].vite, [nodeResolve({ lazyBarrels })], { build });
    return output.map(({ fileName }) => fileName).sort();
  }
  expect(await filesWith(true)).toEqual(await filesWith(false));
});
