import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { buildLibrary, loadElsewhere } from '../support/library.js';
import { installed, plantApp } from '../support/tree.js';

const twice = (text) => [text, text];
const cjs = (name, manifest, code, folder) =>
  installed(name, { version: '1.0.0', ...manifest }, { 'index.js': code }, folder);

describe('mistakes are told once for both formats, and `exclude` silences them', () => {
  const DEP = cjs('dep', {}, "exports.value = 'value';");
  const USES_DEP = "import { value } from 'dep'; console.log(value);";
  const TRANSPILED =
    "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'value';";

  async function logsOf(files, options, externals = {}, more = {}) {
    const at = plantApp({ 'src/main.js': USES_DEP, ...DEP, ...files });
    const logs = await buildLibrary([nodeResolve({ externals, ...more }), commonjs()], options);
    return logs.map(at.strip);
  }

  test.each([
    [
      "a run from a workspace's root",
      { 'ui/package.json': { name: 'ui', dependencies: { dep: '1' } }, 'ui/main.js': USES_DEP },
      { input: 'ui/main.js' },
      'dependencies were bundled: "dep". Set `rootDir: \'ui\'`.'
    ],
    [
      'an undeclared package',
      {},
      {},
      '"dep" is bundled, as src/main.js imports it and package.json does not declare it'
    ],
    [
      'preserveModules',
      { 'package.json': { devDependencies: { dep: '1' } } },
      { output: { preserveModules: true } },
      '`preserveModules` emits "dep" into node_modules/'
    ],
    [
      'a default import of transpiled CommonJS',
      {
        'package.json': { dependencies: { dep: '1' } },
        'src/main.js': "import value from 'dep'; console.log(value);",
        'node_modules/dep/index.js': "module.exports = require('./real.js');",
        'node_modules/dep/real.js': TRANSPILED
      },
      {},
      'The default import of "dep" leads to transpiled CommonJS'
    ]
  ])('%s', async (_title, files, options, words) => {
    const logs = await logsOf(files, options);
    expect(logs).toEqual([expect.stringContaining(words)]);
    expect(logs[0].split('\n')).toHaveLength(2);
    expect(await logsOf(files, options, { exclude: ['dep'] })).toEqual([]);
    if (!options.output) expect(loadElsewhere()).toEqual(twice('value'));
  });

  test('`rootDir` mends the first', async () => {
    const files = { 'ui/package.json': { name: 'ui', dependencies: { dep: '1' } }, 'ui/main.js': USES_DEP };
    expect(await logsOf(files, { input: 'ui/main.js' }, {}, { rootDir: 'ui' })).toEqual([]);
    expect([fs.readFileSync('dist/main.mjs', 'utf8'), loadElsewhere('ui')]).toEqual([
      expect.stringContaining("from 'dep'"),
      twice('value')
    ]);
  });

  test.each([
    ['mends its default', { 'index.js': `${TRANSPILED} module.exports = exports.default;` }],
    [
      'has an ES module for Node',
      {
        'package.json': { exports: { import: './a.mjs', default: './index.js' } },
        'index.js': TRANSPILED,
        'a.mjs': "export default 'value';"
      }
    ]
  ])('a package that %s is no mistake', async (_title, files) => {
    const main = {
      'package.json': { dependencies: { dep: '1' } },
      'src/main.js': "import value from 'dep'; console.log(value);"
    };
    plantApp({ ...main, ...installed('dep', {}, files) });
    expect(await buildLibrary([nodeResolve({ externals: true })], { output: { interop: 'auto' } })).toEqual(
      []
    );
    expect(loadElsewhere()[0]).toBe('value');
  });
});
