// One build of the usual kind, in a fresh process: build.js PROJECT CONTENDER
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { rollup } from 'rollup';
import { LIBRARY } from './library.js';

const require = createRequire(import.meta.url);
const NODE = { exportConditions: ['node'], preferBuiltins: true };

const RESOLVERS = {
  ours: () => require('../..').nodeResolve(NODE),
  upstream: () => require('upstream').nodeResolve(NODE),
  'unplugin-oxc': () =>
    require('unplugin-oxc/rollup')({
      transform: false,
      resolveNodeModules: true,
      resolve: { conditionNames: ['node', 'module', 'import', 'default'], mainFields: ['module', 'main'] }
    })
};

const PROJECTS = {
  library() {
    process.chdir(LIBRARY);
    return {
      input: 'src/index.ts',
      plugins: [typescript()],
      output: [{ format: 'es' }, { format: 'cjs' }, { format: 'umd', name: 'rxjs', plugins: [terser()] }]
    };
  },
  service: () => ({
    input: path.join(import.meta.dirname, 'service/main.js'),
    plugins: [commonjs(), json()],
    output: [{ format: 'cjs', inlineDynamicImports: true }]
  })
};

const [project, contender] = process.argv.slice(2);
const { input, plugins, output } = PROJECTS[project]();
const [start, hash] = [performance.now(), createHash('sha256')];
const bundle = await rollup({ input, plugins: [RESOLVERS[contender](), ...plugins], onLog() {} });
for (const options of output) hash.update((await bundle.generate(options)).output[0].code);
await bundle.close();
const time = performance.now() - start;
console.log(JSON.stringify({ time, modules: bundle.cache.modules.length, hash: hash.digest('hex') }));
