import fs from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import commonjs from '@rollup/plugin-commonjs';
import esbuild from 'esbuild';
import { rollup } from 'rollup';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { installed, link, plantApp } from '../support/tree.js';
import { hostPath, PROJECT, runNode } from './programs.js';

const require = createRequire(import.meta.url);
const NAME = 'rollup-plugin-fast-resolve';

/** Uses each part that is loaded lazily. The bundle is given Rollup, and so need not hold it. */
const USE = `globalThis.useTool = async ({ rollup, watch }) => {
  const logs = [];
  const options = { tsconfig: true, modulesOnly: true, packages: { dep: { manifest: { main: 'a.js' } } } };
  const config = { input: 'src/main.js', plugins: [plugin(options)], onLog: (level, log) => logs.push(log.message) };
  const cache = structuredClone((await rollup(config)).cache);
  const { output } = await (await rollup({ ...config, plugins: [legacy(options)], cache })).generate({});
  const watcher = watch({ ...config, output: { dir: 'out' }, watch: { exclude: 'out/**' } });
  const last = await new Promise((resolve) => watcher.on('event', (event) => /^(END|ERROR)/.test(event.code) && resolve(event.code)));
  await watcher.close();
  console.log(JSON.stringify({ code: output[0].code, logs: logs.join(), last }));
};`;

/** What tools put before an ES bundle that holds CommonJS, as they must for upstream. */
const BANNER = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const BUNDLERS = {
  esbuild: (input, file) =>
    esbuild.build({
      absWorkingDir: process.cwd(),
      entryPoints: [input],
      outfile: file,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      logLevel: 'silent'
    }),
  async 'esbuild, as an ES module,'(input, file) {
    await esbuild.build({
      absWorkingDir: process.cwd(),
      entryPoints: [input],
      outfile: 'bundle.mjs',
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: { js: BANNER }
    });
    fs.writeFileSync(file, "module.exports = import('./bundle.mjs');");
  },
  async webpack(input, file) {
    const output = { path: process.cwd(), filename: file };
    const stats = await promisify(require('webpack'))({
      mode: 'none',
      target: 'node',
      entry: `./${input}`,
      output
    });
    expect(stats.toJson()).toMatchObject({ errors: [], warnings: [] });
  },
  async ncc(input, file) {
    await runNode([hostPath('@vercel/ncc/dist/ncc/cli.js'), 'build', input, '--no-cache', '--out', 'ncc']);
    const [built, ...assets] = fs.readdirSync('ncc').filter((name) => name !== 'package.json');
    expect(assets).toEqual([]);
    fs.writeFileSync(file, `module.exports = import('./ncc/${built}');`);
  },
  async rollup(input, file) {
    const bundle = await rollup({ input, plugins: [upstream({ exportConditions: ['node'] }), commonjs()] });
    await bundle.write({ file, format: 'cjs' });
  }
};

test.each(
  Object.keys(BUNDLERS).flatMap((bundler) => ['tool.mjs', 'tool.cjs'].map((input) => [bundler, input]))
)('it works from inside a bundle that %s makes of %s', async (bundler, input) => {
  const at = plantApp({
    'tool.mjs': `import plugin from '${NAME}'; import legacy from '${NAME}/legacy'; ${USE}`,
    'tool.cjs': `const plugin = require('${NAME}'); const legacy = require('${NAME}/legacy'); ${USE}`,
    [`node_modules/${NAME}`]: link(PROJECT),
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, }',
    'src/main.js': "export { default } from '@/a'; import 'dpe';",
    'src/a.js': "export{default}from'dep'",
    ...installed('dep', { sideEffects: ['./+(b|c).js'] }, ['a.js'])
  });
  await BUNDLERS[bundler](input, 'bundle.cjs');
  at.remove(`node_modules/${NAME}`);
  // A bundler may have written our folder's path into the bundle, so the script makes sure that it went unused.
  const script = `Promise.resolve(require('./bundle.cjs')).then(() => useTool(require('${hostPath('rollup')}')))
      .then(() => assert(!Object.keys(require.cache).some((file) => file.startsWith('${PROJECT}/dist'))));`;
  const { stdout } = await runNode(['-e', script]);
  expect(JSON.parse(stdout)).toEqual({
    code: expect.stringContaining('dep/a.js'),
    logs: expect.stringContaining('Did you mean "dep"?'),
    last: 'END'
  });
});
