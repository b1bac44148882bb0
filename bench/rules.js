// The share of a build that the rules of the diagnostics take: the time in our `buildEnd` and `generateBundle` hooks.
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import replace from '@rollup/plugin-replace';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { rollup } from 'rollup';
import { nodeResolve } from '../dist/index.js';
import { nodePath } from '../test/hosts/nodes.js';
import { plant, removeTrees } from '../test/support/tree.js';
import { printTable, summarise } from './measure.js';

const CHECKS = { duplicates: 'warn', unresolved: 'error' };
const guardedUses = (count) => () => {
  const line = (n) =>
    `export function f${n}(a) { if (typeof process !== 'undefined' && a > ${n}) return process.env.A${n}; return a + ${n}; }`;
  return plant({ 'main.js': Array.from({ length: count }, (_, n) => line(n)).join('\n') })('main.js');
};
const app = (name) => () => path.join(import.meta.dirname, 'apps', `${name}.js`);

const BUNDLES = {
  mui: ['browser', app('mui')],
  mixed: ['browser', app('mixed')],
  'the Node service': ['node', () => path.join(import.meta.dirname, 'projects/service/main.js')],
  '2,000 guarded uses of `process` in one file': ['browser', guardedUses(2000)],
  '20,000 of them, in 2 MB': ['browser', guardedUses(20_000)]
};

async function build(name) {
  const [platform, inputOf] = BUNDLES[name];
  const input = inputOf();
  const plugin = nodeResolve({ ...CHECKS, platform });
  let rules = 0;
  for (const name of ['buildEnd', 'generateBundle']) {
    const hook = plugin[name];
    plugin[name] = function (...args) {
      const start = performance.now();
      hook.apply(this, args);
      rules += performance.now() - start;
    };
  }
  const start = performance.now();
  const bundle = await rollup({
    input,
    cache: false,
    plugins: [
      replace({ 'process.env.NODE_ENV': '"production"', preventAssignment: true }),
      plugin,
      commonjs(),
      json()
    ],
    onLog() {}
  });
  const { output } = await bundle.generate({});
  const time = performance.now() - start;
  removeTrees();
  return { time, rules, share: (100 * rules) / time, size: output[0].code.length / 1e6 };
}

if (process.argv[2]) console.log(JSON.stringify(await build(process.argv[2])));
else {
  const rows = Object.keys(BUNDLES).map((name) => {
    const samples = Array.from({ length: Number(process.env.ROUNDS ?? 3) }, () =>
      JSON.parse(execFileSync(nodePath(24), [import.meta.filename, name]))
    );
    return [
      name,
      ...['size', 'time', 'rules', 'share'].map((field) => summarise(samples, field).median.toFixed(1))
    ];
  });
  printTable('The rules', ['bundle', 'MB', 'build (ms)', 'rules (ms)', '%'], rows);
}
