import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { dep, isInManual, main, row, testSituations, withCommonjs } from './situations.js';

const CODE = 'PACKAGE_NEEDS_ITS_FOLDER';
const NODE = { platform: 'node' };
const READS =
  "exports.text = require('fs').readFileSync(require('path').join(__dirname, 'data', 'a.txt'), 'utf8');";
const BEHIND_DEP = {
  ...main("import { text } from 'dep'; console.log(text);"),
  ...dep({}, { 'index.js': "exports.text = require('fonts').text;" }),
  ...installed('fonts', {}, { 'index.js': READS, 'data/a.txt': 'read' }, 'node_modules/dep/node_modules')
};

testSituations(
  [
    row(
      'a package behind a dependency',
      'dep',
      BEHIND_DEP,
      CODE,
      ['"fonts" wants "data/a.txt"', 'Leave "dep" out'],
      {
        options: NODE,
        plugins: withCommonjs,
        prints: 'read',
        isInManual
      }
    )
  ],
  { isAboutBundle: true }
);

async function adviceOn(files, options = NODE) {
  plantApp(files);
  const { error, infos } = await build([nodeResolve(options), commonjs()]);
  expect(error).toBeUndefined();
  return infos
    .filter(({ pluginCode }) => pluginCode === CODE)
    .map(({ message }) => message)
    .join();
}

const IMPORTS =
  "import { createRequire } from 'module'; import path from 'path'; import { fileURLToPath } from 'url';";
const adviceOnCode = (code) =>
  adviceOn({
    ...main("import 'dep';"),
    ...dep({}, { 'index.js': /import\.meta/.test(code) ? IMPORTS + code : `exports.a = 1; ${code}` })
  });

test.each([
  ["use(__dirname + '/a.wasm');", '"a.wasm"'],
  ['use(`${__dirname}/a.wasm`);', '"a.wasm"'],
  ["use(require('path').resolve(__dirname));", 'the folder of'],
  ["const here = __dirname; exports.b = () => use(here, 'a.txt');", '"a.txt"'],
  ["use(require.resolve('./worker.js'));", '"./worker.js"'],
  ["if (typeof __dirname === 'string') use(__dirname + '/a.wasm');", '"a.wasm"'],
  ["use(new URL('./a.wasm', import.meta.url));", '"./a.wasm"'],
  ["use(path.join(import.meta.dirname, 'a.txt'));", '"a.txt"'],
  [
    "const __dirname = path.dirname(fileURLToPath(import.meta.url)); use(path.join(__dirname, '..', 'a'));",
    '"../a"'
  ],
  ["const load = createRequire(import.meta.url); use(load('../a.json'));", '"../a.json"'],
  ["try { use(createRequire(import.meta.url)('addon')); } catch (error) { use(error); }", '"addon"']
])('`%s` wants %s', async (code, wanted) => {
  expect(await adviceOnCode(code)).toContain(`"dep" wants ${wanted}`);
});

test.each([
  "use('__dirname'); /* __filename */",
  "use(typeof __filename === 'string' ? __filename : undefined);",
  "const own = typeof __filename === 'string' && __filename; exports.b = (stack) => stack.includes(own);",
  'exports.b = (error) => trimStack(error, __dirname);',
  "exports.b = (__dirname) => use(__dirname + '/a');",
  'use({ __dirname: 1 }, use.__filename);',
  'exports.b = (name) => require.resolve(name);',
  "const require = createRequire(import.meta.url); use(require('node:fs'));",
  "try { use(createRequire(import.meta.url)('addon')); } catch {}",
  "export const unused = () => new URL('./a.wasm', import.meta.url);"
])('`%s` gets no log', async (code) => {
  expect(await adviceOnCode(code)).toBe('');
});

test('a `require` that one module makes is followed into the next', async () => {
  const files = dep(
    {},
    {
      'index.js': "import { load } from './load.js'; use(load('./a.json'));",
      'load.js': `${IMPORTS} export const load = createRequire(import.meta.url);`
    }
  );
  expect(await adviceOn({ ...main("import 'dep';"), ...files })).toContain('"dep" wants "./a.json"');
});

test.each([
  ['the package is accepted', BEHIND_DEP, { ...NODE, packages: { fonts: { ownFolder: 'ignore' } } }],
  ['its dependent is accepted', BEHIND_DEP, { ...NODE, packages: { dep: { ownFolder: 'ignore' } } }],
  [
    'a package on the way is accepted',
    {
      ...BEHIND_DEP,
      ...main("import 'outer';"),
      ...installed('outer', {}, { 'index.js': "require('dep');" })
    },
    { ...NODE, packages: { dep: { ownFolder: 'ignore' } } }
  ],
  ['no platform is named', BEHIND_DEP, {}],
  ["the code is the project's own", main(READS), NODE]
])('there is no log if %s', async (_title, files, options) => {
  expect(await adviceOn(files, options)).toBe('');
});
