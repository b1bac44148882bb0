// One whole build in a fresh process: build.js lazy|off|direct|upstream|rolldown APP OUTPUT
import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { hostPath } from '../recordings.js';
import { entryOf } from './apps.js';

const [contender, app, dir] = process.argv.slice(2);
const input = entryOf(app, contender === 'direct' ? 'direct' : 'imports');
let modules = 0;
const isCompiled = (code, id) => !id.includes('\0') && !code.includes('skippedByLazyBarrels');
const counter = { name: 'counter', transform: (code, id) => void (isCompiled(code, id) && modules++) };

async function bundle() {
  if (contender === 'rolldown') {
    const { rolldown } = await import(hostPath('rolldown/dist/index.mjs'));
    return rolldown({ input, plugins: [counter], experimental: { lazyBarrel: true }, onLog() {} });
  }
  const { nodeResolve } = await import(contender === 'upstream' ? 'upstream' : '../../dist/index.js');
  const options = contender === 'upstream' ? {} : { lazyBarrels: contender === 'lazy' };
  return rollup({
    input,
    plugins: [nodeResolve({ preferBuiltins: true, ...options }), commonjs(), counter],
    onLog() {}
  });
}

const start = performance.now();
const { output } = await (
  await bundle()
).write({ dir, entryFileNames: 'main.mjs', chunkFileNames: '[name].mjs' });
console.log(
  JSON.stringify({ time: performance.now() - start, modules, kept: output.map((chunk) => chunk.moduleIds) })
);
