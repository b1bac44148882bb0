// One whole build in a fresh process: build.js lazy|off|direct|upstream|rolldown APP OUTPUT
import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { hostPath } from '../recordings.js';
import { APPS, entryOf } from './apps.js';

const [contender, app, file] = process.argv.slice(2);
const input = entryOf(app, contender === 'direct' ? 'direct' : 'imports');
let modules = 0;
const counter = { name: 'counter', transform: (_code, id) => void (id.includes('\0') || modules++) };

async function bundle() {
  if (contender === 'rolldown') {
    const { rolldown } = await import(hostPath('rolldown/dist/index.mjs'));
    return rolldown({ input, plugins: [counter], experimental: { lazyBarrel: true }, onLog() {} });
  }
  const { nodeResolve } = await import(contender === 'upstream' ? 'upstream' : '../../dist/index.js');
  const options = contender === 'lazy' ? { lazyBarrels: true, packages: APPS[app].packages } : {};
  const onLog = (_level, log) => {
    if (log.pluginCode === 'CYCLE_REORDERED') throw new Error(log.message);
  };
  return rollup({
    input,
    plugins: [nodeResolve({ preferBuiltins: true, ...options }), commonjs(), counter],
    logLevel: 'warn',
    onLog
  });
}

const start = performance.now();
const { output } = await (await bundle()).write({ file, format: 'es' });
console.log(
  JSON.stringify({ time: performance.now() - start, modules, kept: Object.keys(output[0].modules).sort() })
);
