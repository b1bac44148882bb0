import { availableParallelism } from 'node:os';
import path from 'node:path';
import { defineConfig } from 'vitest/config';

const NAME = 'rollup-plugin-fast-resolve';

/** Points the package's own name at the source or at the build. */
const entriesIn = (folder, extension) => [
  { find: `${NAME}/legacy`, replacement: path.join(import.meta.dirname, folder, `legacy.${extension}`) },
  { find: NAME, replacement: path.join(import.meta.dirname, folder, `index.${extension}`) }
];

/** A load.ts and the table of rules require built files. From the source, they get the modules that those are made of. */
const lazyPartsFromSource = {
  name: 'lazy-parts-from-source',
  enforce: 'pre',
  transform(code, id) {
    if (/\/src\/.*\/load\.ts$/.test(id))
      return code
        .replace(/import type (\* as \w+ from '\.)/, 'import $1')
        .replace(/require\('\.\/(\w+)\.cjs'\)/, '$1');
    if (!id.endsWith('/rule-table.ts')) return null;
    const rules = "const rules = import.meta.glob('./rules/*.ts', { eager: true });";
    return rules + code.replace(/require\('(.*)\.cjs'\)/g, "rules['$1.ts']");
  }
};

const project = (name, folders, timeout, config) => ({
  ...config,
  test: {
    name,
    include: folders.map((folder) => `test/${folder}/*.test.js`),
    setupFiles: ['test/support/setup.js'],
    // With several threads, a busy machine can pause one in a read while the others go on. Modules then load in
    // another order, with upstream as with us, and comparing the two bundles fails by chance.
    env: { UV_THREADPOOL_SIZE: '1', ...(name === 'source' && { SHARE: process.env.SHARE ?? '0.3' }) },
    // Loading the source anew for each file would take a third of the time.
    isolate: name !== 'source',
    testTimeout: timeout,
    hookTimeout: timeout,
    // The built files run just as Node loads them.
    server: { deps: { external: [/\/dist\//] } }
  }
});

const fromSource = { plugins: [lazyPartsFromSource], resolve: { alias: entriesIn('src', 'ts') } };
const fromBuild = { resolve: { alias: entriesIn('dist', 'js') } };

export default defineConfig({
  test: {
    // The default leaves a core idle, and the tests of watch mode mostly wait.
    maxWorkers: availableParallelism() + 1,
    coverage: { include: ['src/**'], reporter: ['text'] },
    projects: [
      project(
        'source',
        ['layers', 'features', 'advice', 'properties'],
        process.env.LONG ? 1_800_000 : 60_000,
        fromSource
      ),
      project('package', ['package'], 60_000, fromBuild),
      project('hosts', ['hosts'], 240_000, fromBuild),
      project('recipes', ['recipes'], 600_000, fromBuild),
      project('system', ['system'], 240_000, fromBuild)
    ]
  }
});
