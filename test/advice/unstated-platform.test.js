import { dep, main, row, testSituations } from './situations.js';

testSituations(
  [
    row(
      'a node branch passed over',
      'dep',
      dep({ exports: { node: './n.js', default: './w.js' } }, { 'n.js': '', 'w.js': "import 'node:fs';" }),
      'NODE_CONDITION_SKIPPED',
      ['"dep"', "`exportConditions: ['node']`", "`platform: 'browser'`"],
      { fixesThatRun: 2 }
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
      { prints: 'ok' }
    )
  ],
  { isAboutBundle: true }
);
