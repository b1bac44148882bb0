import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { barrelProjects, extractCss, layoutOf, logsOf, treeOf } from './barrel-projects.js';
import { buildBarrels } from './barrels.js';
import { typescript } from './compilers.js';
import { samples } from './seeded.js';
import { plant, removeTrees } from './tree.js';

/** Builds random projects with the option off and on. `surroundings` gives output options, and plugins for each build. */
export async function expectSameBundles(surroundings, runs) {
  const cases = samples(
    fc.record({ project: barrelProjects, hasCommonjs: fc.boolean(), surroundings }),
    runs
  );
  let skipping = 0;
  for (const { project, hasCommonjs, surroundings: around } of cases) {
    const tree = treeOf(project);
    if (!hasCommonjs) tree['node_modules/script/index.js'] = "import 'plain'; log('script');";
    const at = plant(tree);
    const buildWith = (lazyBarrels) =>
      buildBarrels(
        { lazyBarrels },
        {
          input: around.hasOneEntry ? 'main.js' : ['second.js', 'main.js'],
          before: [project.hasAlias && alias({ entries: { '@': at() } }), around.plugin?.()],
          after: [typescript, extractCss(), hasCommonjs && commonjs()],
          output: { format: 'cjs', ...around.output }
        }
      );
    const summaryOf = async ({ error, chunks, infos }) => ({
      error: error?.message,
      infos,
      layout: chunks && layoutOf(chunks),
      logs: chunks && (await logsOf(chunks))
    });
    const [whole, lazy] = [await buildWith(false), await buildWith(true)];
    const title = JSON.stringify({ tree, hasCommonjs, around }, (_, value) =>
      typeof value === 'function' ? String(value) : value
    );
    expect(await summaryOf(lazy), title).toEqual(await summaryOf(whole));
    expect(whole.error).toBeUndefined();
    if (lazy.loaded.length < whole.loaded.length) skipping++;
    process.chdir('..');
    removeTrees();
  }
  expect(skipping).toBeGreaterThan(cases.length / 4);
}
