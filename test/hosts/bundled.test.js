import fs from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import commonjs from '@rollup/plugin-commonjs';
import esbuild from 'esbuild';
import { rollup } from 'rollup';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { installed, link, plantApp } from '../support/tree.js';
import { hostPath, PROJECT, run, runNode } from './programs.js';

const require = createRequire(import.meta.url);
const NAME = 'rollup-plugin-fast-resolve';

const LAZY_PARTS = ['barrels', 'diagnostics', 'externals', 'jsonc', 'vite', 'watch'];

/** Uses each lazy part and each library. The bundle is given Rollup, and so need not hold it. */
const USE = `globalThis.useTool = async ({ rollup, watch }) => {
  const logs = [];
  const options = { tsconfig: true, modulesOnly: true, duplicates: 'warn', lazyBarrels: true, packages: { dep: { manifest: { main: 'a.js' } } } };
  const config = { input: 'src/main.js', plugins: [plugin(options)], onLog: (level, log) => logs.push(log.message) };
  const cache = structuredClone((await rollup(config)).cache);
  const { output } = await (await rollup({ ...config, plugins: [legacy(options)], cache })).generate({});
  const watcher = watch({ ...config, output: { dir: 'out' }, watch: { exclude: 'out/**' } });
  const last = await new Promise((resolve) => watcher.on('event', (event) => /^(END|ERROR)/.test(event.code) && resolve(event.code)));
  await watcher.close();
  const library = await rollup({ input: 'src/late.js', plugins: [plugin({ platform: 'node', externals: { include: ['mid'] } }), { name: 'commonjs' }], onLog: (level, log) => logs.push(log.message) });
  logs.push((await library.generate({ format: 'cjs' })).output[0].code);
  const forVite = Object.keys(plugin(options).config.handler({}));
  console.log(JSON.stringify({ code: output[0].code, logs: logs.join(), last, forVite }));
};`;

const WORKSPACE = { 'pnpm-workspace.yaml': 'packages: [packages/*]' };

const RESULT = {
  code: expect.stringContaining('dep/a.js'),
  logs: expect.stringMatching(/Did you mean "dep"\?.*does not suit all.*require\("mid"\)/s),
  last: 'END',
  forVite: ['worker']
};

const plantTool = (files) =>
  plantApp({
    'tool.mjs': `import plugin from '${NAME}'; import legacy from '${NAME}/legacy'; ${USE}`,
    'tool.cjs': `const plugin = require('${NAME}'); const legacy = require('${NAME}/legacy'); ${USE}`,
    [`node_modules/${NAME}`]: link(PROJECT),
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, }',
    'src/main.js': "export { default } from '@/a'; import 'dpe'; import 'mid';",
    'src/late.js': "export const late = () => require('mid');",
    'src/a.js': "export{default}from'dep'",
    ...installed('dep', { version: '1.0.0', sideEffects: ['./+(b|c).js'] }, ['a.js']),
    ...installed('mid', { dependencies: { dep: '2' } }, { 'index.js': "import 'dep';" }),
    ...installed(
      'dep',
      { version: '2.0.0' },
      { 'a.js': 'console.log(2); export {};' },
      'node_modules/mid/node_modules'
    ),
    ...files
  });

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
  async Bun(input, file) {
    const bun = hostPath('@oven/bun-linux-x64-baseline/bin/bun');
    await run(bun, ['build', input, '--target', 'node', '--outfile', 'bundle.mjs']);
    fs.writeFileSync(file, "module.exports = import('./bundle.mjs');");
  },
  async rollup(input, file) {
    const bundle = await rollup({ input, plugins: [upstream({ exportConditions: ['node'] }), commonjs()] });
    await bundle.write({ file, format: 'cjs' });
  }
};

test.each(
  Object.keys(BUNDLERS).flatMap((bundler) => ['tool.mjs', 'tool.cjs'].map((input) => [bundler, input]))
)('it works from inside a bundle that %s makes of %s', async (bundler, input) => {
  const at = plantTool(WORKSPACE);
  await BUNDLERS[bundler](input, 'bundle.cjs');
  at.remove(`node_modules/${NAME}`);
  // A bundler may have written our folder's path into the bundle, so the script makes sure that it went unused.
  const script = `Promise.resolve(require('./bundle.cjs')).then(() => useTool(require('${hostPath('rollup')}')))
      .then(() => assert(!Object.keys(require.cache).some((file) => file.startsWith('${PROJECT}/dist'))));`;
  const { stdout } = await runNode(['-e', script]);
  expect(JSON.parse(stdout)).toEqual(RESULT);
});

test('the tool uses every file that is loaded lazily, and every library', async () => {
  plantTool(WORKSPACE);
  const script = `require('./tool.cjs');
    useTool(require('${hostPath('rollup')}')).then(() => console.error(JSON.stringify(Object.keys(require.cache))));`;
  const loaded = JSON.parse((await runNode(['-e', script])).stderr);
  const built = ['core', 'index', 'legacy', ...LAZY_PARTS].map((name) => `${name}.cjs`);
  expect(loaded).toEqual(expect.arrayContaining(built.map((name) => `${PROJECT}/dist/${name}`)));
  const isUnused = (name) => !loaded.some((file) => file.startsWith(`${PROJECT}/node_modules/${name}/`));
  expect(Object.keys(require('../../package.json').dependencies).filter(isUnused)).toEqual([]);
});

test('an ES bundle that esbuild makes needs no banner for a default build', async () => {
  plantTool({
    'plain.mjs': `import { createResolver } from '${NAME}'; console.log(createResolver().resolve('dpe/a.js').message);`
  });
  const options = { bundle: true, platform: 'node', format: 'esm', absWorkingDir: process.cwd() };
  await esbuild.build({ ...options, entryPoints: ['plain.mjs'], outfile: 'bundle.mjs' });
  expect((await runNode(['bundle.mjs'])).stdout).toContain('Did you mean "dep/a.js"?');
});

test.each([7, 8])('a Vite %i config may import it by path', async (version) => {
  plantTool({
    'vite.config.mjs': `import { createResolver } from '${PROJECT}/dist/index.js';
      console.log(createResolver({ tsconfig: true }).resolve('dpe/a.js').message);
      export default { build: { rollupOptions: { input: 'empty.js' } } };`,
    'empty.js': 'console.log(1);'
  });
  const { stdout } = await runNode([hostPath(`vite${version}/bin/vite.js`), 'build']);
  expect(stdout).toContain('Did you mean "dep/a.js"?');
});

test.each([
  ['a.test.mjs', `import { nodeResolve } from '${NAME}';`, 'node'],
  ['a.test.cjs', `const { nodeResolve } = require('${NAME}');`, hostPath('jest-environment-jsdom')]
])('Jest runs it from %s', async (name, head, environment) => {
  plantTool({
    [name]: `${head}
      test('resolves', async () => {
        const context = { resolve() {}, warn() {} };
        const { handler } = nodeResolve({ tsconfig: true, modulesOnly: true }).resolveId;
        expect((await handler.call(context, '@/a', process.cwd() + '/src/main.js')).id).toMatch(/a.js$/);
      });`
  });
  const config = JSON.stringify({ testEnvironment: environment, testMatch: [`**/${name}`], transform: {} });
  const jest = ['--experimental-vm-modules', hostPath('jest/bin/jest.js'), '--no-cache', '--config', config];
  expect((await runNode(jest)).stderr).toContain('1 passed');
});
