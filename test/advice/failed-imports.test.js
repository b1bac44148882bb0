import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import { installed, link } from '../support/tree.js';
import {
  HOME,
  PRINTS_HOME,
  dep,
  isInManual,
  main,
  row,
  twoCopies,
  withCommonjs,
  testSituations
} from './situations.js';

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND';
const NOT_EXPORTED = 'ERR_PACKAGE_PATH_NOT_EXPORTED';
const BAD_CONFIG = 'ERR_INVALID_PACKAGE_CONFIG';
const widgets = dep(
  { exports: { './widgets/*': './dist/w/*.js', './button': './index.js', './in/*': null } },
  ['index.js', 'dist/w/menu.js']
);
const lazyDriver = (manifest) => ({
  ...main("import db from 'dep'; console.log(db.ready);"),
  ...dep(manifest, { 'index.js': "exports.ready = 'yes'; exports.open = () => require('driver');" })
});

testSituations([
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
    ['On offer: node.', "Add `exportConditions: ['node']`, or"]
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
    { 'package.json': { imports: { '#utils': './utils.js' } }, 'utils.js': '' },
    'ERR_PACKAGE_IMPORT_NOT_DEFINED',
    '"#utils"'
  ),
  row(
    'an invalid target',
    'dep',
    dep({ exports: 'index.js' }),
    'ERR_INVALID_PACKAGE_TARGET',
    'starts with "./"'
  ),
  row(
    'an invalid subpath',
    'dep/widgets/../x',
    widgets,
    'ERR_INVALID_MODULE_SPECIFIER',
    'not a valid subpath'
  ),
  row(
    'a folder as a target',
    'dep',
    dep({ exports: './lib' }, ['lib/index.js']),
    'ERR_UNSUPPORTED_DIR_IMPORT',
    'is a folder'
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
    {
      ...installed('ui', { main: 'dist/ui.js', scripts: { build: 'tsc' } }, [], 'packages'),
      'node_modules/ui': link('../packages/ui')
    },
    NOT_FOUND,
    ['"main" field of /app/packages/ui/package.json', 'dist/ui.js', 'may need building']
  ),
  row(
    'a misspelt file',
    './lib/utlis.js',
    { 'src/lib/utils.js': '' },
    NOT_FOUND,
    'Did you mean "./lib/utils.js"?'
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
    installed('@scope/lodash', {}, ['fp.js']),
    NOT_FOUND,
    'Did you mean "@scope/lodash/fp"?'
  ),
  row(
    'a scope written as a prefix',
    'mui-material',
    installed('@mui/material', {}),
    NOT_FOUND,
    'Did you mean "@mui/material"?'
  ),
  row('a path without its dot', 'helper', { 'src/helper.js': '' }, NOT_FOUND, 'Write "./helper"'),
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
    ['devDependencies of /app/package.json', 'Run `npm install`']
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
    options: { jail: 'src' }
  }),
  row(
    'stopped by modulesOnly',
    'dep',
    dep({}, { 'index.js': 'exports.a = 1;' }),
    'NOT_AN_ES_MODULE',
    ['`modulesOnly`', 'dep/index.js'],
    { options: { modulesOnly: true } }
  ),
  row(
    'a trailing comma',
    'dep',
    dep({}, { 'package.json': '{\r\n  "main": "a.js",\r\n}', 'a.js': '' }),
    BAD_CONFIG,
    'dep/package.json is not valid JSON: a trailing comma at line 3, column 1'
  ),
  row(
    'a comment, for which index.js is no answer',
    'dep',
    dep({}, { 'package.json': '{ // x\n}', 'index.js': '' }),
    BAD_CONFIG,
    'a comment at line 1, column 3'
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
  row('a URL', 'https://example.com/a.js', {}, NOT_FOUND, 'List it in `external`', { runsIn: 'nowhere' }),
  row(
    'an alias while tsconfig is off',
    '@/a',
    { 'src/a.ts': '', 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } },
    NOT_FOUND,
    'Set `tsconfig: true`'
  ),
  row('a name too long', 'x'.repeat(300), {}, NOT_FOUND, 'nor the name of a package'),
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
    { options: { tsconfig: true }, isFatal: true }
  ),
  ...[
    [
      'an optional peer',
      { peerDependencies: { x: '1' }, peerDependenciesMeta: { x: { optional: true } } },
      'optional peer dependency of "dep"'
    ],
    ['a peer', { peerDependencies: { x: '1' } }, 'is a peer dependency of "dep"'],
    ['its own devDependency', { devDependencies: { x: '1' } }, 'undeclared'],
    ['what it does not declare', {}, 'undeclared']
  ].map(([title, manifest, says]) =>
    row(`a dependency imports ${title}`, 'dep', dep(manifest, { 'index.js': "import 'x';" }), NOT_FOUND, [
      says,
      '`npm install x`',
      '`external`'
    ])
  ),
  row(
    'a dependency imports an optional dependency, which the package manager has skipped',
    'dep',
    dep({ optionalDependencies: { x: '1' } }, { 'index.js': "import 'x';" }),
    NOT_FOUND,
    ['optional dependency of "dep"', '`external`'],
    { saysNot: ['npm install'] }
  ),
  row(
    'an unbuilt workspace package without a build script',
    'ui',
    { ...installed('ui', { main: 'dist/ui.js' }, [], 'packages'), 'node_modules/ui': link('../packages/ui') },
    NOT_FOUND,
    'dist/ui.js',
    { saysNot: ['build'] }
  ),
  ...['a$(echo X)', '--global', 'a;b', 'a.tgz'].map((name) =>
    row(
      `a dependency imports ${name}`,
      'dep',
      dep({}, { 'index.js': `import '${name}';` }),
      NOT_FOUND,
      'nor the name of a package',
      {
        saysNot: ['npm install']
      }
    )
  ),
  row(
    'a condition that leads to unpublished source',
    'dep',
    dep({ exports: { development: './src/index.ts', default: './index.js' } }),
    NOT_FOUND,
    ['"development", which `exportConditions` has switched on', 'gives /app/node_modules/dep/index.js'],
    { options: { exportConditions: ['development'] }, saysNot: ['reinstall'], prints: '' }
  ),
  row(
    'a nested manifest that hides the imports of the root',
    '#utils',
    {
      'package.json': { imports: { '#utils': './utils.js' } },
      'src/package.json': { type: 'module' },
      'utils.js': "console.log('utils');"
    },
    'ERR_PACKAGE_IMPORT_NOT_DEFINED',
    ['/app/package.json defines "#utils"', 'Write "../utils.js"'],
    { prints: 'utils' }
  ),
  row(
    "a linked package's peer that only the app has",
    'ui',
    {
      ...installed('ui', { peerDependencies: { x: '1' } }, { 'index.js': "import 'x';" }, 'packages'),
      ...installed('x', {}, undefined, 'src/node_modules'),
      'src/node_modules/ui': link('../../packages/ui')
    },
    NOT_FOUND,
    "`dedupe: ['x']`",
    { options: { rootDir: 'src' } }
  ),
  row(
    "pnpm's layout with preserveSymlinks",
    'dep',
    {
      ...installed(
        'dep',
        { dependencies: { x: '1' } },
        { 'index.js': "import 'x';" },
        'node_modules/.pnpm/dep/node_modules'
      ),
      ...installed('x', {}, undefined, 'node_modules/.pnpm/dep/node_modules'),
      'node_modules/dep': link('.pnpm/dep/node_modules/dep')
    },
    NOT_FOUND,
    'Turn `preserveSymlinks` off',
    { input: { preserveSymlinks: true } }
  ),
  row(
    'a prefixed built-in beside its package',
    'node:events',
    installed('events', {}),
    NOT_FOUND,
    ['always means the built-in', "`fallback: { events: 'events' }`"],
    {
      options: { preferBuiltins: false }
    }
  ),
  row(
    'several built-ins in a browser build',
    'dep',
    {
      ...dep({}, { 'index.js': "import 'fs'; import 'stream'; import 'two';" }),
      ...installed('two', {}, { 'index.js': "import 'fs';" }),
      ...installed('stream-browserify', {})
    },
    NOT_FOUND,
    [
      '"fs", "stream", imported by "dep"',
      "`fallback: { events: 'events', fs: false, stream: 'stream-browserify' }`"
    ],
    { options: { browser: true, preferBuiltins: false } }
  ),
  row(
    'many conditions',
    'dep',
    dep({
      exports: { 'edge-light': './index.js', deno: './gone.js', browser: './index.js', node: './index.js' }
    }),
    NOT_EXPORTED,
    ['On offer: node, browser, edge-light.', "Add `exportConditions: ['node']`"]
  ),
  row(
    'a require() of an import-only package',
    'dep',
    { ...dep({ exports: { import: './index.js' } }), 'src/main.js': "require('dep');" },
    NOT_EXPORTED,
    ['On offer: import.', "`packages: { dep: { as: 'import' } }`"],
    {
      plugins: () => [commonjs()]
    }
  ),
  row(
    'a private file',
    'dep/in.js',
    dep({ exports: './index.js' }, ['index.js', 'in.js']),
    NOT_EXPORTED,
    "exports: { './in.js': './in.js' }"
  ),
  row(
    'an entry only in `browser`',
    'dep',
    dep({ browser: 'web.js' }, ['web.js']),
    NOT_FOUND,
    '`browser: true`'
  ),
  row(
    'an entry only in another field',
    'dep',
    dep({ 'jsnext:main': 'es.js' }, ['es.js']),
    NOT_FOUND,
    "`mainFields: ['module', 'main', 'jsnext:main']`"
  ),
  row(
    'a platform file',
    './pad',
    { 'src/pad.web.js': '', 'src/pad.test.js': '' },
    NOT_FOUND,
    "Add '.web.js' to `extensions`"
  ),
  row(
    'a platform index',
    './pad',
    { 'src/pad/index.web.js': '' },
    NOT_FOUND,
    "Add '.web.js' to `extensions`"
  ),
  row(
    'a workspace package that has only the source',
    'ui',
    {
      ...installed('ui', { exports: './x.js', scripts: { build: 'tsc' } }, ['x.ts'], 'packages'),
      'node_modules/ui': link('../packages/ui'),
      'src/main.js': "import './a.ts';",
      'src/a.ts': "import 'ui';"
    },
    NOT_FOUND,
    ['may need building', "'.ts' to `extensions`", '`tsconfig: true`']
  ),
  row('a subpath of an external', 'kit/sub', {}, NOT_FOUND, ['does not cover subpaths', '`externals: '], {
    input: { external: ['kit'] }
  }),
  row(
    'an alias of a missing file',
    '@/utlis',
    { 'src/utils.js': '' },
    NOT_FOUND,
    'Did you mean "/app/src/utils"?',
    {
      plugins: () => [alias({ entries: { '@': `${process.cwd()}/src` } })]
    }
  ),
  row('an alias of a missing package', 'old', {}, NOT_FOUND, '`npm install fresh`', {
    plugins: () => [alias({ entries: { old: 'fresh' } })]
  }),
  ...["import 'dep';", "require('dep');"].map((code) =>
    row(
      `a missing target behind commonjs and ${code}`,
      'dep',
      { ...dep({ exports: './gone.js' }), 'src/main.js': code },
      NOT_FOUND,
      'dep/gone.js, which does not exist',
      { plugins: () => [commonjs()] }
    )
  ),
  row(
    'a paths target without its star',
    '@/a',
    { 'src/a.ts': '', 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src'] } } } },
    NOT_FOUND,
    'lacks its "*"',
    { options: { tsconfig: true } }
  ),
  row(
    'an alias that the config lacks',
    '~/a',
    { 'tsconfig.json': {} },
    NOT_FOUND,
    '/app/tsconfig.json is the config that applies',
    { options: { tsconfig: true } }
  ),
  row(
    'a fallback that leads nowhere',
    'stream',
    {},
    NOT_FOUND,
    ['`fallback` maps "stream"', '`npm install stream-browserify`'],
    {
      options: { fallback: { stream: 'stream-browserify' } },
      isFatal: true
    }
  ),
  row(
    'a manifest in UTF-16',
    'dep',
    dep({}, { 'package.json': Buffer.from('\ufeff{}', 'utf16le') }),
    BAD_CONFIG,
    'is not valid JSON'
  ),
  row(
    'a target in "paths" that is no list',
    '@/a',
    { 'tsconfig.json': { compilerOptions: { paths: { '@/*': './src/*' } } }, 'src/a.js': '' },
    'ERR_MODULE_NOT_FOUND',
    'must be a list',
    { options: { tsconfig: true } }
  ),
  row(
    'a refused built-in in a package with a browser branch',
    'dep',
    {
      ...PRINTS_HOME,
      ...dep(
        { exports: { browser: './web.js', default: './index.js' } },
        { 'web.js': HOME, 'index.js': `import 'node:crypto'; ${HOME}` }
      )
    },
    NOT_FOUND,
    ['has a "browser" branch', "Set `platform: 'browser'`"],
    { prints: '/', options: { preferBuiltins: false }, saysNot: ['fallback'] }
  ),
  row(
    'a missing package that the browser map would empty',
    'dep',
    { ...PRINTS_HOME, ...dep({ browser: { x: false } }, { 'index.js': `import 'x'; ${HOME}` }) },
    NOT_FOUND,
    "Set `platform: 'browser'`, or run",
    { prints: '/' }
  ),
  row(
    "npm's placeholder for fs",
    'fs',
    installed('fs', { version: '0.0.1-security', main: 'index.js' }, []),
    NOT_FOUND,
    '`fallback: { fs: false }`',
    { options: { platform: 'browser' }, runsIn: 'browser', saysNot: ['reinstall'] }
  ),
  row(
    'a subpath of a built-in',
    'node:path/posix',
    {},
    NOT_FOUND,
    "`fallback: { 'path/posix': 'path-browserify' }`",
    { options: { platform: 'browser' }, runsIn: 'browser', saysNot: ['false'] }
  ),
  row('a built-in with no well-known polyfill', 'assert/strict', {}, NOT_FOUND, 'a module of your own', {
    options: { platform: 'browser' },
    saysNot: ['false']
  }),
  row(
    'a lazy require() of an optional peer',
    'dep',
    lazyDriver({ peerDependenciesMeta: { driver: { optional: true } } }),
    NOT_FOUND,
    ["Set `platform: 'node'`, or set `platform: 'browser'`", "`commonjs({ ignore: ['driver'] })`"],
    { prints: 'yes', plugins: withCommonjs, saysNot: ['`external`'] }
  ),
  row('a lazy require() of an undeclared package', 'dep', lazyDriver({}), NOT_FOUND, 'commonjs({ ignore', {
    prints: 'yes',
    plugins: withCommonjs,
    saysNot: ['`external`']
  }),
  row(
    'a module that its host provides',
    'vscode',
    installed('@types/vscode', {}, ['index.d.ts']),
    NOT_FOUND,
    ['provided by VS Code', 'in `external`'],
    { saysNot: ['npm install'] }
  ),
  row(
    'a module of the engine',
    'runner',
    { 'package.json': { engines: { runner: '*' } } },
    NOT_FOUND,
    'provided by the host',
    { saysNot: ['npm install'] }
  ),
  row(
    'a package that is named like a package manager',
    'npm',
    { 'package.json': { engines: { npm: '*' } } },
    NOT_FOUND,
    'npm install npm',
    { fixesThatRun: 1 }
  ),
  row(
    'pnpm with only a `workspaces` field',
    'x',
    { 'package.json': { workspaces: ['packages/*'] }, 'pnpm-lock.yaml': '' },
    NOT_FOUND,
    '`pnpm add x`'
  ),
  row(
    'only the types of a package',
    'shapes',
    {
      ...main("import './a.ts';"),
      'src/a.ts': "import {} from 'shapes';",
      ...installed('@types/shapes', {}, { 'index.d.ts': 'export interface A {}' })
    },
    NOT_FOUND,
    'Write `import type`',
    { saysNot: ['install '] }
  ),
  ...[
    [{ 'pnpm-lock.yaml': '' }, '`pnpm add absent`'],
    [{ 'pnpm-workspace.yaml': '' }, '`pnpm add -w absent`'],
    [{ 'package.json': { packageManager: 'yarn@4.0.0' }, 'package-lock.json': '' }, '`yarn add absent`'],
    [{ 'bun.lock': '', 'package.json': { dependencies: { absent: '1' } } }, '`bun install`']
  ].map(([files, command]) =>
    row(`a project that takes ${command}`, 'absent', files, NOT_FOUND, command, { fixesThatRun: 1 })
  ),
  row(
    'null under a condition',
    'dep/node',
    {
      ...main("import { home } from 'dep/node'; console.log(home);"),
      ...dep({ exports: { './node': { browser: null, default: './index.js' } } }, { 'index.js': HOME })
    },
    'ERR_PACKAGE_PATH_NOT_EXPORTED',
    ['is `null` under the condition "browser"', "`platform: 'node'`"],
    { prints: '/', options: { browser: true } }
  ),
  row(
    'a target without its dot under a condition',
    'dep',
    { ...PRINTS_HOME, ...dep({ exports: { require: 'a.cjs', import: 'index.js' } }, { 'index.js': HOME }) },
    'ERR_INVALID_PACKAGE_TARGET',
    "{ require: './a.cjs', import: './index.js' }",
    { prints: '/' }
  ),
  row(
    'a main with the wrong extension',
    'dep',
    { ...PRINTS_HOME, ...dep({ main: 'lib/a.js' }, { 'lib/a.mjs': HOME }) },
    NOT_FOUND,
    "`packages: { dep: { manifest: { main: './lib/a.mjs' } } }`",
    { prints: '/' }
  ),
  row(
    'a subpath that the deduped copy lacks',
    'mid',
    twoCopies(
      { importer: "import 'dep/new.js';", manifest: { exports: './index.js' } },
      { 'new.js': "console.log('new');" }
    ),
    'ERR_PACKAGE_PATH_NOT_EXPORTED',
    ['`dedupe` has replaced', 'Take it out of `dedupe`'],
    { prints: 'new', options: { dedupe: ['dep'] } }
  ),
  ...[
    ['dep', 'ERR_PACKAGE_PATH_NOT_EXPORTED'],
    ['dep/extra', 'ERR_PACKAGE_PATH_NOT_EXPORTED']
  ].map(([specifier, code, more]) =>
    row(
      `${specifier} where subpaths are nested inside a condition`,
      specifier,
      dep({ exports: { import: { '.': './index.js', './*': './*.js' }, require: './all.cjs' } }, [
        'index.js',
        'extra.js'
      ]),
      code,
      'nested inside a condition',
      { prints: '', saysNot: ['exportConditions'], ...more }
    )
  ),
  row(
    "a package in pnpm's global store that imports what it does not declare",
    'dep',
    {
      'app/package.json': {},
      'src/main.js': "import '../app/node_modules/dep/index.js';",
      'app/node_modules/dep': link('../../store/node_modules/dep'),
      ...installed('dep', {}, { 'index.js': "import 'x';" }, 'store/node_modules'),
      ...installed('x', {}, undefined, 'app/node_modules/.pnpm/node_modules')
    },
    NOT_FOUND,
    "Add `modulePaths: ['app/node_modules/.pnpm/node_modules']`.",
    { options: { rootDir: 'app' }, prints: '' }
  )
]);
