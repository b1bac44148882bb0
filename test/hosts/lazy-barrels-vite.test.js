// Random projects behind an index.html in Vite 7, with lazyBarrels off and on.
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { barrelProjects, layoutOf, MANUAL_CHUNKS, treeOf } from '../support/barrel-projects.js';
import { counter } from '../support/barrels.js';
import { samples } from '../support/seeded.js';
import { plant } from '../support/tree.js';
import { runNode } from './programs.js';
import { viteOutput, VITES } from './vite-support.js';

const page = (script) => `<script type="module" src="/${script}"></script>`;
const RUNNER = `const tasks = [];
Object.assign(globalThis, { window: { dispatchEvent() {} }, later: (task) => tasks.push(task) });
globalThis.log = (value) => console.log(JSON.stringify(value));
try {
  await import('./main.js');
  for (const task of tasks) log(Object.keys(await task()));
} catch (error) {
  log(error.name);
}`;

test.each(Object.keys(MANUAL_CHUNKS))(
  'the same chunks, order and logs with manualChunks: %s',
  async (kind) => {
    let skipping = 0;
    for (const project of samples(barrelProjects, 6)) {
      const tree = treeOf(project);
      const at = plant({ ...tree, 'main.html': page('main.js'), 'second.html': page('second.js') });
      async function buildWith(lazyBarrels) {
        const loaded = [];
        const output = await viteOutput(VITES[0].vite, [nodeResolve({ lazyBarrels }), counter(loaded)], {
          resolve: { alias: { '@': at() } },
          build: {
            write: true,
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
