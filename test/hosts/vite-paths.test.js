import { describe, expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { installed, link, plantApp } from '../support/tree.js';
import { hostPath } from './programs.js';
import { PAGE, viteBuild, VITES, viteServe } from './vite-support.js';

const config = (paths) => ({ compilerOptions: { paths } });
const FILES = {
  ...PAGE,
  'tsconfig.json': config({ '@/*': ['./none/*', './src/*'], constants: ['./src/lib/a.ts'] }),
  'node_modules/sass': link(hostPath('sass')),
  'src/lib/a.ts': "export default 'RIGHT';",
  'src/lib/a.css': '.RIGHT { top: 0 }',
  'src/lib/_part.scss': '.RIGHT { top: 0 }',
  'src/lib/a.svg': '<svg id="RIGHT"/>',
  'src/lib/worker.ts': "import a from '@/lib/a'; postMessage(a);",
  // Another project, in which the same alias means something else.
  'other/tsconfig.json': config({ '@/*': ['./own/*'] }),
  'other/own/lib/a.css': '.RIGHT.OTHER { top: 0 }'
};

/** A title, the entry, more files, and what the dev server must serve. */
const KINDS = [
  ['CSS @import', "import './a.css';", { 'src/a.css': "@import '@/lib/a.css';" }],
  [
    'CSS @import in another project',
    "import '../other/a.css';",
    { 'other/a.css': "@import '@/lib/a.css';" },
    'OTHER'
  ],
  [
    'CSS url()',
    "import './a.css';",
    { 'src/a.css': 'a { background: url(@/lib/a.svg) }' },
    /RIGHT|\/src\/lib\/a\.svg/
  ],
  ['Sass @use', "import './a.scss';", { 'src/a.scss': "@use '@/lib/part';" }],
  ['new URL()', "console.log(new URL('@/lib/a.svg', import.meta.url));", {}, /RIGHT|\/src\/lib\/a\.svg/],
  [
    'a worker by URL',
    "new Worker(new URL('@/lib/worker.ts', import.meta.url), { type: 'module' });",
    {},
    '/src/lib/worker.ts?worker_file'
  ],
  [
    'a worker by query',
    "import Work from '@/lib/worker?worker'; new Work();",
    {},
    '/src/lib/worker.ts?worker_file'
  ],
  ['import.meta.glob', "console.log(import.meta.glob('@/lib/a*.ts', { eager: true }));", {}],
  [
    'a template import()',
    'globalThis.load = (name) => import(`@/lib/${name}.ts`);',
    { 'src/lib/worker.ts': '' },
    'import("/src/lib/a.ts")'
  ],
  ['a key named like a built-in', "import a from 'constants'; console.log(a);", {}]
];

describe.each(VITES)('Vite $version', ({ vite }) => {
  test.each(KINDS)('paths work in %s', async (_title, main, files, served = 'RIGHT') => {
    plantApp({ ...FILES, ...files, 'src/main.js': main });
    const built = await viteBuild(vite, [nodeResolve({ tsconfig: true })]);
    expect(built).toContain(served === 'OTHER' ? served : 'RIGHT');
    expect(await (await viteServe(vite, [nodeResolve({ tsconfig: true })])).crawl()).toMatch(served);
  });

  test('baseUrl does not take a relative name from a style sheet', async () => {
    plantApp({
      ...FILES,
      'tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'src/main.js': "import './lib/b.css';",
      'src/lib/b.css': "@import 'a.css'; @import 'lib/c.css';",
      'src/a.css': '.WRONG { top: 0 }',
      'src/lib/c.css': '.BASED { top: 0 }'
    });
    expect((await viteBuild(vite, [nodeResolve({ tsconfig: true })])).match(/RIGHT|WRONG|BASED/g)).toEqual([
      'RIGHT',
      'BASED'
    ]);
  });

  test('the dependency scan passes through aliased components', async () => {
    plantApp({
      ...FILES,
      'src/main.js': "import '@/App.vue';",
      'src/App.vue':
        '<script setup lang="ts">import Inner from "@/Inner.vue"; import "@/uses"; import "one";</script>',
      'src/Inner.vue': '<script>import "two";</script>',
      'src/uses.ts': "import 'three';",
      ...Object.assign({}, ...['one', 'two', 'three'].map((name) => installed(name, {})))
    });
    const { depsOptimizer } = (await viteServe(vite, [nodeResolve({ tsconfig: true })])).server.environments
      .client;
    await depsOptimizer.scanProcessing;
    expect(depsOptimizer.metadata.depInfoList.map(({ id }) => id).sort()).toEqual(['one', 'three', 'two']);
    // The tree must outlive the pre-bundling that follows.
    await Promise.all(depsOptimizer.metadata.depInfoList.map(({ processing }) => processing));
  });
});
