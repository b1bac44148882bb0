import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import fc from 'fast-check';
import { rolldown } from 'rolldown';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { build, evaluate } from '../support/rollup.js';
import { oneOf, samples, some } from '../support/seeded.js';
import { installed, plant, plantApp, under } from '../support/tree.js';
import { nodePath } from './nodes.js';
import { hostPath, registry, run, runNode } from './programs.js';
import { PAGE, viteBuild, VITES } from './vite-support.js';

const runWithMap = async (map, args) =>
  (await run(nodePath(26), ['--no-warnings', `--experimental-package-map=${map}`, ...args])).stdout;

const FOLDERS = ['a', 'a/inner', 'a/node_modules/b', 'ab', 'node_modules/a', 'with space', '@s/c'];
const NAMES = ['a', 'b', '@s/c', 'constructor'];
const anId = oneOf(...FOLDERS, ...FOLDERS, 'gone');
const anEntry = fc.record({
  name: oneOf(...NAMES),
  isListed: oneOf(true, true, true, false),
  exports: oneOf(undefined, { '.': { import: './i.js', require: './r.js' }, './x.js': './i.js' }),
  dependencies: some(Object.fromEntries(NAMES.map((name) => [name, anId])))
});
const aProject = fc.tuple(...FOLDERS.map(() => anEntry));

const SPECIFIERS = NAMES.flatMap((name) => [name, `${name}/x.js`]);
const ASK = `
  import { createRequire } from 'node:module';
  import { fileURLToPath } from 'node:url';
  const attempt = (find) => { try { return find(); } catch (error) { return error.code; } };
  export default ${JSON.stringify(SPECIFIERS)}.map((specifier) => [
    attempt(() => fileURLToPath(import.meta.resolve(specifier))),
    attempt(() => createRequire(import.meta.url).resolve(specifier))
  ]);`;

test('generated maps lead where they lead Node 26', async () => {
  let files = 0;
  for (const entries of samples(aProject, 25)) {
    const at = plant({ 'package.json': {} });
    const packages = {};
    for (const [n, { name, isListed, exports, dependencies }] of entries.entries()) {
      const contents = { 'index.js': '', 'i.js': '', 'r.js': '', 'x.js': '', 'deep/ask.mjs': ASK };
      at.write(under(FOLDERS[n], { 'package.json': { name, exports }, ...contents }));
      if (isListed) packages[FOLDERS[n]] = { url: encodeURI(`./${FOLDERS[n]}`), dependencies };
    }
    const imports = FOLDERS.map((folder) => `(await import('./${folder}/deep/ask.mjs')).default`);
    at.write({ 'map.json': { packages }, 'main.mjs': `console.log(JSON.stringify([${imports}]));` });
    const answers = JSON.parse(await runWithMap('map.json', ['main.mjs']));
    const resolver = createResolver({ packageMap: 'map.json' });
    for (const [n, folder] of FOLDERS.entries())
      for (const [m, specifier] of SPECIFIERS.entries())
        for (const [isRequire, wanted] of answers[n][m].entries()) {
          const ours = resolver.resolve(specifier, at(`${folder}/deep/ask.mjs`), { isRequire });
          const { name, exports } = entries[n];
          const isOwnName = exports && `${specifier}/`.startsWith(`${name}/`);
          // Node 26.10 forgets self-references when it has a map. We change only where a package is.
          if (isOwnName && /NOT_FOUND|EXTERNAL/.test(wanted) && !wanted.includes('KEY')) continue;
          const context = JSON.stringify({ packages, folder, specifier, isRequire });
          expect(ours.path ?? ours.code, context).toBe(wanted.replace(/^MODULE_/, 'ERR_MODULE_'));
          if (ours.path) files++;
        }
  }
  expect(files).toBeGreaterThan(500);
});

test.each(['node-modules', 'pnpm'])("a project builds with the map of Yarn's %s linker", async (linker) => {
  plant({
    'package.json': {
      name: 'app',
      type: 'module',
      dependencies: { 'is-odd': '3.0.1', 'is-number': '7.0.0' }
    },
    'yarn.lock': '',
    '.yarnrc.yml': `nodeLinker: ${linker}\nnodeExperimentalPackageMap: true\nenableTelemetry: false\n`,
    'src/main.js':
      "import isOdd from 'is-odd'; import isNumber from 'is-number'; console.log(isOdd(3), isNumber('a'));"
  });
  const server = await registry();
  await runNode([hostPath('@yarnpkg/cli-dist/bin/yarn.js'), 'install'], {
    env: {
      YARN_NPM_REGISTRY_SERVER: server,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(server).hostname,
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false'
    }
  });
  const [mapped, plain] = await Promise.all(
    [{ packageMap: 'node_modules/.package-map.json' }, {}].map((options) =>
      build([nodeResolve(options), commonjs()])
    )
  );
  expect(mapped).toMatchObject({ warnings: [], code: plain.code });
  fs.writeFileSync('out.mjs', mapped.code);
  expect((await runNode(['out.mjs'])).stdout).toBe('true false\n');
});

const plantMapped = (specifier) =>
  plantApp({
    ...PAGE,
    'map.json': {
      packages: { app: { url: '.', dependencies: { dep: 'dep' } }, dep: { url: './store/dep' } }
    },
    ...installed('dep', {}, { 'index.js': "export default 'mapped';" }, 'store'),
    ...installed('dep', {}),
    ...installed('phantom', {}),
    'src/main.js': `import value from '${specifier}'; console.log(value); export default value;`
  });
const plugins = () => [nodeResolve({ packageMap: 'map.json' })];

describe.each(VITES)('Vite $version', ({ vite }) => {
  test('takes the package that the map names', async () => {
    plantMapped('dep');
    expect(await viteBuild(vite, plugins(), { build: { modulePreload: true } })).toContain('mapped');
  });

  test('does not take an undeclared package from node_modules', async () => {
    plantMapped('phantom');
    await expect(viteBuild(vite, plugins())).rejects.toThrow(/"phantom" is not among the "dependencies"/);
  });
});

test('Rolldown follows the map, and does not take an undeclared package', async () => {
  const bundleOf = async (specifier) => {
    plantMapped(specifier);
    const bundle = await rolldown({ input: 'src/main.js', plugins: plugins(), onLog() {} });
    return (await bundle.generate({})).output[0].code;
  };
  expect((await evaluate(await bundleOf('dep'))).default).toBe('mapped');
  expect(await bundleOf('phantom')).toContain('from "phantom"');
});
