import commonjs from '@rollup/plugin-commonjs';
import { dep, row } from './situations.js';
import { installed, link } from './tree.js';

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND';
const isInManual = true;
const withCommonjs = () => [commonjs()];
const main = (code) => ({ 'src/main.js': code });
const PRINTS_HOME = main("import { home } from 'dep'; console.log(home);");
const HOME = "export const home = '/';";
const branched = (condition, code) =>
  dep(
    { exports: { [condition]: './own.js', default: './index.js' } },
    { 'index.js': 'export const join = 1;', 'own.js': code }
  );
const lazyDriver = (manifest) => ({
  ...main("import db from 'dep'; console.log(db.ready);"),
  ...dep(manifest, { 'index.js': "exports.ready = 'yes'; exports.open = () => require('driver');" })
});
const twoCopies = (root, nested) => ({
  ...installed('mid', {}, { 'index.js': root.importer }),
  ...dep({ version: '1.0.0', ...root.manifest }, { 'index.js': 'export {};' }),
  ...installed('dep', { version: '2.0.0' }, nested, 'node_modules/mid/node_modules')
});

/** Where the cause lies in the platform, or in how the build has reached a file. */
export const PLATFORM_SITUATIONS = [
  row(
    'a name that only the node branch has',
    'dep',
    { ...PRINTS_HOME, ...branched('node', HOME) },
    'NODE_CONDITION_SKIPPED',
    "Set `platform: 'node'`.",
    { prints: '/', isInManual }
  ),
  row(
    'the same in CommonJS',
    'dep',
    { ...PRINTS_HOME, ...branched('node', "exports.home = '/';") },
    'NODE_CONDITION_SKIPPED',
    "`platform: 'node'` and add @rollup/plugin-commonjs",
    { prints: '/' }
  ),
  row(
    'the same beside the commonjs plugin',
    'dep',
    { ...PRINTS_HOME, ...branched('node', "exports.home = '/';") },
    'NODE_CONDITION_SKIPPED',
    [],
    { prints: '/', plugins: withCommonjs, saysNot: ['plugin-commonjs'] }
  ),
  row(
    'the same in a browser build',
    'dep',
    { ...PRINTS_HOME, ...branched('node', HOME) },
    'NODE_CONDITION_SKIPPED',
    '`packages: { dep:',
    { prints: '/', options: { platform: 'browser' }, runsIn: 'browser' }
  ),
  row(
    'a name that only the browser branch has',
    'dep',
    { ...PRINTS_HOME, ...branched('browser', HOME) },
    'BROWSER_BRANCH_SKIPPED',
    "`platform: 'browser'`",
    { prints: '/', runsIn: 'browser' }
  ),
  row(
    'a name from CommonJS',
    'dep',
    { ...PRINTS_HOME, ...dep({}, { 'index.js': "exports.home = '/';" }) },
    'COMMONJS_FILE',
    'Run `npm install -D @rollup/plugin-commonjs` and add',
    { prints: '/', isInManual }
  ),
  row(
    'a name from CommonJS that also needs a platform',
    'dep',
    {
      ...PRINTS_HOME,
      ...dep(
        { browser: { './home.js': './web.js' } },
        {
          'index.js': "exports.home = require('./home.js');",
          'home.js': "module.exports = require('path').posix.sep;",
          'web.js': "module.exports = '/';"
        }
      )
    },
    'COMMONJS_FILE',
    "`plugins`.\n  Then set `platform: 'node'`, or set `platform: 'browser'`.",
    { prints: '/', isInManual }
  ),
  row(
    'a name from CommonJS that requires an optional driver',
    'dep',
    {
      ...PRINTS_HOME,
      ...dep(
        { peerDependenciesMeta: { driver: { optional: true } } },
        { 'index.js': "exports.home = '/'; exports.open = () => require('driver');" }
      )
    },
    'COMMONJS_FILE',
    "`plugins` and set `platform: 'node'`",
    { prints: '/', saysNot: ['browser'] }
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
    'a name from a forgotten peer',
    'dep',
    {
      ...PRINTS_HOME,
      'package.json': { devDependencies: { dep: '1' } },
      ...dep({}, { 'index.js': "exports.home = '/';" })
    },
    'COMMONJS_FILE',
    'Add "dep" to "peerDependencies"',
    { options: { externals: true }, prints: '/', fixesThatRun: 1, isInManual }
  ),
  row(
    'a built-in left in by a browser map that was passed over',
    'dep',
    {
      ...main("import 'dep'; console.log('ok');"),
      ...dep(
        { browser: { './inspect.js': false } },
        { 'index.js': "import './inspect.js';", 'inspect.js': "import 'util';" }
      )
    },
    'BROWSER_BRANCH_SKIPPED',
    ['("util") through "dep"', "or set `platform: 'browser'`"],
    { prints: 'ok', isInManual }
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
    'built-ins left in with `browser`',
    'dep',
    main("import 'fs'; import 'node:events';"),
    'BUILTIN_IN_BROWSER',
    ['`npm install -D events @rollup/plugin-commonjs`', "`fallback: { events: 'events', fs: false }`"],
    { options: { browser: true }, runsIn: 'browser', isInManual }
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
    ["Set `platform: 'node'`", "`commonjs({ ignore: ['driver'] })`"],
    { prints: 'yes', plugins: withCommonjs, saysNot: ['`external`'], isInManual }
  ),
  row('a lazy require() of an undeclared package', 'dep', lazyDriver({}), NOT_FOUND, 'commonjs({ ignore', {
    prints: 'yes',
    plugins: withCommonjs,
    options: { platform: 'node' },
    saysNot: ['`external`']
  }),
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
    { saysNot: ['install '], isInManual }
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
    'a native addon behind the package that picks it',
    'dep',
    {
      ...dep(
        { optionalDependencies: { 'dep-linux': '1' } },
        { 'index.js': "exports.load = () => require('dep-linux');" }
      ),
      ...installed('dep-linux', { main: 'a.node', os: ['linux'] }, { 'a.node': '\x7fELF\x02 module.exports' })
    },
    'NATIVE_ADDON',
    'List `/^dep(\\/|$)/` in `external`',
    { plugins: withCommonjs, isInManual }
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
    { prints: '/', options: { browser: true }, isInManual }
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
  row(
    'a name that the deduped copy lacks',
    'mid',
    twoCopies({ importer: PRINTS_HOME['src/main.js'] }, { 'index.js': HOME }),
    'DEDUPED_COPY',
    "with the root's, 1.0.0",
    { prints: '/', options: { dedupe: ['dep'] }, isInManual }
  ),
  row(
    'a JSON file',
    './data.json',
    { 'src/data.json': { a: 1 } },
    'JSON_FILE',
    'Run `npm install -D @rollup/plugin-json` and add',
    { isInManual }
  ),
  row(
    'a JSON list',
    'dep',
    { ...main("import list from './a.json'; console.log(list[0]);"), 'src/a.json': '[1]' },
    'JSON_FILE',
    [],
    { prints: '1' }
  ),
  row(
    'a JSON file behind the commonjs plugin',
    'dep',
    {
      ...PRINTS_HOME,
      ...dep({}, { 'index.js': "exports.home = require('./a.json').home;", 'a.json': { home: '/' } })
    },
    'JSON_FILE',
    [],
    { prints: '/', plugins: withCommonjs, saysNot: ['plugin-commonjs'] }
  ),
  ...[
    ['COMMONJS_FILE', PRINTS_HOME, "exports.home = require('./a.json').home;"],
    ['JSON_FILE', main(`import 'dep/a.json'; ${PRINTS_HOME['src/main.js']}`), "exports.home = '/';"]
  ].map(([code, files, text]) =>
    row(
      `${code} where both plugins are needed`,
      'dep',
      { ...files, ...dep({}, { 'index.js': text, 'a.json': { home: '/' } }) },
      code,
      '`npm install -D @rollup/plugin-commonjs @rollup/plugin-json`',
      { prints: '/' }
    )
  ),
  ...[
    ['a subpath', "import 'x/new';", 'ERR_PACKAGE_PATH_NOT_EXPORTED'],
    ['a name', "import { home } from 'x'; console.log(home.slice(1));", 'VERSION_OUT_OF_RANGE']
  ].map(([what, text, code]) =>
    row(
      `${what} that the installed version of a peer lacks`,
      'dep',
      {
        ...dep({ peerDependencies: { x: '^2.0.0 || ^3.0.0' } }, { 'index.js': text }),
        ...installed('x', { version: '1.0.0', exports: './index.js' }, ['index.js', 'new.js'])
      },
      code,
      ['"x" 1.0.0 is outside the range that "dep" asks for', 'Run `npm install "x@^2.0.0 || ^3.0.0"`.'],
      { isInManual, fetch: () => installed('x', { version: '2.0.0' }, { 'index.js': HOME, 'new.js': '' }) }
    )
  ),
  ...[
    ['dep', 'ERR_PACKAGE_PATH_NOT_EXPORTED', { isInManual }],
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
];
