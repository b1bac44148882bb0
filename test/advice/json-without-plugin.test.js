import { PRINTS_HOME, dep, main, row, withCommonjs, testSituations } from './situations.js';

testSituations([
  row(
    'a JSON file',
    './data.json',
    { 'src/data.json': { a: 1 } },
    'JSON_FILE',
    'Run `npm install -D @rollup/plugin-json` and add'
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
  )
]);
