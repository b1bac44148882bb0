import { nodeResolve } from '../../dist/index.js';
import { build } from './rollup.js';
import { installed, link, plantApp } from './tree.js';

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND';
const NOT_EXPORTED = 'ERR_PACKAGE_PATH_NOT_EXPORTED';
const BAD_CONFIG = 'ERR_INVALID_PACKAGE_CONFIG';

const dep = (manifest, files) => installed('dep', manifest, files);
const row = (title, specifier, files, code, says, more) => ({
  title,
  specifier,
  files,
  code,
  says: [says].flat(),
  ...more
});
const isInManual = true;
const widgets = dep(
  { exports: { './widgets/*': './dist/w/*.js', './button': './index.js', './in/*': null } },
  ['index.js', 'dist/w/menu.js']
);

/** Each way an import goes wrong, with what the user must be told. */
export const SITUATIONS = [
  row(
    'a file that has a public name',
    'dep/dist/w/menu.js',
    widgets,
    NOT_EXPORTED,
    'Write "dep/widgets/menu"',
    { isInManual }
  ),
  row('a subpath near an exported one', 'dep/buton', widgets, NOT_EXPORTED, 'offers: "dep/button"'),
  row(
    'a subpath with one extension too many',
    'dep/button.js',
    widgets,
    NOT_EXPORTED,
    'Did you mean "dep/button"?'
  ),
  row('a hidden subpath', 'dep/in/x', widgets, NOT_EXPORTED, 'hidden by the key "./in/*"'),
  row('a misspelt pattern', 'dep/widgets/mneu', widgets, NOT_FOUND, 'Did you mean "dep/widgets/menu"?'),
  row(
    'no condition',
    'dep',
    dep({ exports: { types: './a.d.ts', node: { import: './index.js' } } }),
    NOT_EXPORTED,
    [
      'On offer: types, node, import',
      'Active: default, module, import, production',
      "Add `exportConditions: ['node']`."
    ],
    { isInManual }
  ),
  row(
    'a folder mapping that is off',
    'dep/f/index.js',
    dep({ exports: { './f/': './' } }),
    NOT_EXPORTED,
    'allowExportsFolderMapping',
    { options: { allowExportsFolderMapping: false } }
  ),
  row(
    'an undefined # import',
    '#utlis',
    { 'package.json': { imports: { '#utils': './src/main.js' } } },
    'ERR_PACKAGE_IMPORT_NOT_DEFINED',
    '"#utils"',
    { isInManual }
  ),
  row(
    'an invalid target',
    'dep',
    dep({ exports: 'index.js' }),
    'ERR_INVALID_PACKAGE_TARGET',
    'starts with "./"',
    { isInManual }
  ),
  row(
    'an invalid subpath',
    'dep/widgets/../x',
    widgets,
    'ERR_INVALID_MODULE_SPECIFIER',
    'not a valid subpath',
    { isInManual }
  ),
  row(
    'a folder as a target',
    'dep',
    dep({ exports: './lib' }, ['lib/index.js']),
    'ERR_UNSUPPORTED_DIR_IMPORT',
    'is a folder',
    { isInManual }
  ),
  row('a missing target', 'dep', dep({ exports: './gone.js' }), NOT_FOUND, [
    '"." in the "exports" of /app/node_modules/dep/package.json',
    'dep/gone.js',
    'reinstall'
  ]),
  row(
    'a missing browser target',
    'dep',
    dep({ browser: { './index.js': './gone.js' } }),
    NOT_FOUND,
    '"./index.js" in the "browser"',
    { options: { browser: true } }
  ),
  row(
    'an unbuilt workspace package',
    'ui',
    { ...installed('ui', { main: 'dist/ui.js' }, [], 'packages'), 'node_modules/ui': link('../packages/ui') },
    NOT_FOUND,
    ['"main" field of /app/packages/ui/package.json', 'dist/ui.js', 'may need building'],
    { isInManual }
  ),
  row(
    'a misspelt file',
    './lib/utlis.js',
    { 'src/lib/utils.js': '' },
    NOT_FOUND,
    'Did you mean "./lib/utils.js"?',
    { isInManual }
  ),
  row(
    'a misspelt folder',
    './compnents/a',
    { 'src/components/a.js': '' },
    NOT_FOUND,
    'Did you mean "./components/a"?'
  ),
  row('the wrong extension', './a.js', { 'src/a.jsx': '' }, NOT_FOUND, 'Did you mean "./a.jsx"?'),
  row('a misspelt file of a package', 'dep/indxe', dep({}), NOT_FOUND, 'Did you mean "dep/index"?'),
  row(
    'a misspelt package',
    '@scope/lodahs/fp',
    installed('@scope/lodash', {}),
    NOT_FOUND,
    'Did you mean "@scope/lodash/fp"?'
  ),
  row('a path without its dot', 'helper', { 'src/helper.js': '' }, NOT_FOUND, 'write "./helper"'),
  row('the wrong letter case', './button', { 'src/Button.js': '' }, NOT_FOUND, ['letter case', '"./Button"']),
  row('an unlisted extension', './App', { 'src/App.vue': '' }, NOT_FOUND, "Add '.vue' to `extensions`", {
    isInManual
  }),
  row(
    'an index with an unlisted extension',
    './lib',
    { 'src/lib/index.ts': '' },
    NOT_FOUND,
    "Add '.ts' to `extensions`"
  ),
  row(
    'declared but not installed',
    'dep/x',
    { 'package.json': { devDependencies: { dep: '1' } } },
    NOT_FOUND,
    ['devDependencies of /app/package.json', 'Install it'],
    { isInManual }
  ),
  row(
    'deduped but not at the root',
    'dep',
    installed('dep', {}, undefined, 'src/node_modules'),
    NOT_FOUND,
    'take it out of `dedupe`',
    { options: { dedupe: ['dep'] } }
  ),
  row('a built-in that is turned down', 'fs', {}, NOT_FOUND, '`preferBuiltins`', {
    options: { preferBuiltins: false }
  }),
  row('stopped by jail', 'dep', dep({}), 'OUTSIDE_JAIL', ['`jail`', 'dep/index.js'], {
    options: { jail: 'src' },
    isInManual
  }),
  row('let past the jail by Rollup', '../a.js', { 'a.js': '' }, 'OUTSIDE_JAIL', 'but is in the bundle', {
    options: { jail: 'src' }
  }),
  row(
    'stopped by modulesOnly',
    'dep',
    dep({}, { 'index.js': 'exports.a = 1;' }),
    'NOT_AN_ES_MODULE',
    ['`modulesOnly`', 'dep/index.js'],
    { options: { modulesOnly: true }, isInManual }
  ),
  row(
    'a node branch passed over',
    'dep',
    dep({ exports: { node: './n.js', default: './w.js' } }, { 'n.js': '', 'w.js': "import 'node:fs';" }),
    'NODE_CONDITION_SKIPPED',
    ['"dep"', "`exportConditions: ['node']`"],
    { isInManual }
  ),
  row(
    'a trailing comma',
    'dep',
    dep({}, { 'package.json': '{\r\n  "main": "a.js",\r\n}', 'a.js': '' }),
    BAD_CONFIG,
    'dep/package.json is not valid JSON: a trailing comma at line 3, column 1',
    { isInManual }
  ),
  row(
    'a comment, where index.js stands in',
    'dep',
    dep({}, { 'package.json': '{ // x\n}', 'index.js': '' }),
    BAD_CONFIG,
    ['a comment at line 1, column 3', 'may hold the wrong files']
  ),
  row('an empty manifest', 'dep', dep({}, { 'package.json': '' }), BAD_CONFIG, 'the file is empty'),
  row(
    'a broken manifest behind a # import',
    '#a',
    { 'package.json': '{ "imports" }' },
    BAD_CONFIG,
    '/app/package.json is not valid JSON',
    { isFatal: true }
  ),
  row(
    'a cycle of imports',
    '#a',
    { 'package.json': { imports: { '#a': '#b', '#b': '#a' } } },
    BAD_CONFIG,
    'cycle'
  ),
  row(
    'a cycle of browser maps',
    'dep',
    {
      ...dep({ browser: { './index.js': 'two' } }),
      ...installed('two', { browser: { './index.js': 'dep' } })
    },
    BAD_CONFIG,
    'cycle',
    { options: { browser: true } }
  ),
  row(
    'a loop of links',
    'dep',
    { 'node_modules/dep': link('two'), 'node_modules/two': link('dep') },
    NOT_FOUND,
    'forms a loop'
  ),
  row(
    'a file where a folder should be',
    'dep/a',
    { 'node_modules/dep': '' },
    NOT_FOUND,
    'is a file, not a folder'
  ),
  row('a URL', 'https://example.com/a.js', {}, NOT_FOUND, 'List it in `external`'),
  row(
    'an alias while tsconfig is off',
    '@/a',
    { 'src/a.ts': '', 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } },
    NOT_FOUND,
    'Set `tsconfig: true`'
  ),
  row('a name too long', 'x'.repeat(300), {}, NOT_FOUND, 'no package'),
  row('control characters', 'dep', dep({ exports: './\u001b[2J\n.js' }), NOT_FOUND, '\\u001b[2J\\u000a.js'),
  row(
    'an alias that leads nowhere',
    '@/utlis',
    { 'src/utils.ts': '', 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } },
    NOT_FOUND,
    ['"@/*" in the "paths" of /app/tsconfig.json', 'Did you mean "@/utils'],
    { options: { tsconfig: true } }
  ),
  row(
    'a broken tsconfig',
    'dep',
    { 'tsconfig.json': '{ "a": 1 "b": 2 }' },
    'INVALID_TSCONFIG',
    '/app/tsconfig.json is not valid JSON',
    { options: { tsconfig: true }, isFatal: true, isInManual }
  )
];

/** Builds a situation. Gives the advice, or the error that ended the build, as if the tree were /app. */
export async function stage({ specifier, files, options, isFatal }) {
  const at = plantApp({ 'src/main.js': `import ${JSON.stringify(specifier)};`, ...files });
  const { infos, error } = await build([nodeResolve(options)]);
  const tidy = ({ message, pluginCode }) => ({
    pluginCode,
    message: message.replace('[plugin node-resolve] ', '').replaceAll(at(), '/app')
  });
  return { logs: (isFatal ? [error] : infos).map(tidy) };
}
