import { expect, test } from 'vitest';
import { stage } from '../support/stage.js';
import { installed } from '../support/tree.js';
import {
  HOME,
  PRINTS_HOME,
  dep,
  isInManual,
  row,
  twoCopies,
  withCommonjs,
  testSituations
} from './situations.js';

const branched = (condition, code) =>
  dep(
    { exports: { [condition]: './own.js', default: './index.js' } },
    { 'index.js': 'export const join = 1;', 'own.js': code }
  );

testSituations([
  row(
    'a CommonJS browser file in place of the ES module',
    'dep',
    {
      ...dep(
        { browser: 'umd.js', module: 'es.js' },
        { 'umd.js': 'exports.a = 1;', 'es.js': 'export const a = 1;' }
      ),
      'src/main.js': "export { a } from 'dep';"
    },
    'BROWSER_FILE_NOT_A_MODULE',
    ['the "browser" field', '`packages: { dep: { browser: false } }`'],
    { options: { browser: true } }
  ),
  row(
    'a name that only the node branch has',
    'dep',
    { ...PRINTS_HOME, ...branched('node', HOME) },
    'NODE_CONDITION_SKIPPED',
    "Set `platform: 'node'`.",
    { prints: '/' }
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
    { prints: '/' }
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
    'a name from a forgotten peer',
    'dep',
    {
      ...PRINTS_HOME,
      'package.json': { devDependencies: { dep: '1' } },
      ...dep({}, { 'index.js': "exports.home = '/';" })
    },
    'COMMONJS_FILE',
    'Add "dep" to "peerDependencies"',
    { options: { externals: true }, prints: '/', fixesThatRun: 1 }
  ),
  row(
    'a name that the deduped copy lacks',
    'mid',
    twoCopies({ importer: PRINTS_HOME['src/main.js'] }, { 'index.js': HOME }),
    'DEDUPED_COPY',
    "with the root's, 1.0.0",
    { prints: '/', options: { dedupe: ['dep'] } }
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
      { fetch: () => installed('x', { version: '2.0.0' }, { 'index.js': HOME, 'new.js': '' }) }
    )
  )
]);

test.each([
  ["exports.home = '/';", true],
  ["var dep = (function (exports) { exports.home = '/'; return exports; })({});", false]
])('for the browser file `%s`, the commonjs plugin is offered: %s', async (code, isOffered) => {
  const files = {
    ...PRINTS_HOME,
    ...dep({ module: 'es.js', browser: 'script.js' }, { 'es.js': HOME, 'script.js': code })
  };
  const { logs } = await stage({ files, options: { platform: 'browser' } });
  expect(logs.map(({ message }) => message.includes('plugin-commonjs'))).toEqual([isOffered]);
});
