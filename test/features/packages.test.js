import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { answerTo, build, evaluate, resolves } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

const importsOf = (...specifiers) => specifiers.map((specifier) => `import '${specifier}';`).join('');
const stepsOf = (options, specifier) =>
  createResolver(options).explain(specifier, 'src/main.js').steps.join('\n');

describe('packages', () => {
  const FILES = ['a.js', 'b.js', 'index.js', 'sub/index.js'];
  test.each([
    [{ exports: { node: './a.js', default: './b.js' } }, { exportConditions: ['node'] }, 'dep', 'a.js'],
    [{ module: 'b.js', main: 'a.js' }, { mainFields: ['main'] }, 'dep', 'a.js'],
    [{ browser: { './index.js': './a.js' } }, { browser: true }, 'dep', 'a.js'],
    [{ exports: { import: './b.js', require: './a.js' } }, { as: 'require' }, 'dep', 'a.js'],
    [{ exports: { module: './b.js', require: './a.js' } }, { as: 'require' }, 'dep', 'a.js'],
    [{ module: 'b.js', main: 'a.js' }, { as: 'require' }, 'dep', 'a.js'],
    [{ main: 'b.js' }, { manifest: { main: 'a.js' } }, 'dep', 'a.js'],
    [{ exports: './b.js', main: 'a.js' }, { manifest: { exports: null } }, 'dep', 'a.js'],
    [{ exports: { import: './b.js' } }, { manifest: { exports: { './x': './a.js' } } }, 'dep/x', 'a.js'],
    [
      { exports: { '.': { import: './b.js' } } },
      { manifest: { exports: { '.': { default: './a.js' } } } },
      'dep',
      'a.js'
    ]
  ])('%j with %j', async (manifest, override, specifier, file) => {
    plantApp({ ...installed('dep', manifest, FILES), ...installed('other', manifest, FILES) });
    const options = { packages: { dep: override } };
    expect(await resolves(specifier, options)).toBe(`node_modules/dep/${file}`);
    expect(await resolves(specifier.replace('dep', 'other'), options)).not.toBe(`node_modules/other/${file}`);
    expect(stepsOf(options, specifier)).toContain('override for "dep"');
  });

  test('reaches # imports, nested manifests and linked packages, and can turn `browser` off', async () => {
    plantApp({
      ...installed(
        'dep',
        { imports: { '#a': { browser: './b.js', default: './a.js' } }, browser: { os: false } },
        { 'a.js': '', 'b.js': '', 'sub/package.json': { browser: '../b.js', main: '../a.js' } },
        'packages'
      ),
      'node_modules/dep': link('../packages/dep')
    });
    const options = { browser: true, packages: { dep: { browser: false } }, importer: 'packages/dep/b.js' };
    const results = [];
    for (const specifier of ['#a', 'dep/sub', 'os']) results.push(await resolves(specifier, options));
    expect(results).toEqual(['packages/dep/a.js', 'packages/dep/a.js', 'external:os']);
  });

  test('a shorthand keeps its ".", a list is replaced, and the info is as on disk', async () => {
    const at = plantApp(installed('dep', { exports: './a.js', sideEffects: ['a.js'] }, FILES));
    const options = {
      packages: { dep: { manifest: { exports: { './b': './b.js' }, sideEffects: ['b.js'] } } }
    };
    expect(await answerTo('dep', options)).toMatchObject({
      result: 'node_modules/dep/a.js',
      sideEffects: false
    });
    expect(nodeResolve(options).getPackageInfoForId(at('node_modules/dep/a.js')).packageJson.exports).toBe(
      './a.js'
    );
  });

  test('a name that the build never meets gets advice', async () => {
    plantApp({ 'src/main.js': importsOf('lodash'), ...installed('lodash', {}) });
    const { infos } = await build([nodeResolve({ packages: { lodash: {}, lodahs: {} } })]);
    expect(infos).toMatchObject([
      { pluginCode: 'UNUSED_OVERRIDE', message: expect.stringMatching(/"lodahs".*Did you mean "lodash"/) }
    ]);
  });

  test.each([
    ['export default {};', 1],
    ["export { default } from './r.cjs';", 0]
  ])('a dual package whose import build is `%s` gets %i reports, which `as` cures', async (code, count) => {
    plantApp({
      'src/main.js':
        "import a from 'dual'; import b from './b.js'; export default a === b || a === b.default;",
      'src/b.js': "module.exports = require('dual');",
      ...installed(
        'dual',
        { exports: { import: './i.mjs', require: './r.cjs' } },
        { 'i.mjs': code, 'r.cjs': 'module.exports = {};' }
      )
    });
    const { warnings } = await build([nodeResolve({ duplicates: 'warn' }), commonjs()]);
    expect(warnings.map(({ message }) => message)).toEqual(
      Array(count).fill(expect.stringContaining("`packages: { dual: { as: 'import' } }`"))
    );
    const merged = await build([
      nodeResolve({ duplicates: 'error', packages: { dual: { as: 'import' } } }),
      commonjs()
    ]);
    expect((await evaluate(merged.code)).default).toBe(true);
  });
});

test("`as: 'require'` gives Node's file for a `main` without its extension", async () => {
  plantApp(installed('dep', { main: 'a', module: 'a.mjs' }, ['a.js', 'a.mjs']));
  expect(await resolves('dep', { packages: { dep: { as: 'require' } } })).toBe('node_modules/dep/a.js');
});
