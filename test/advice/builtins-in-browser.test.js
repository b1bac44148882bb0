import { isInManual, main, row, testSituations } from './situations.js';

testSituations(
  [
    row(
      'built-ins left in with `browser`',
      'dep',
      main("import 'fs'; import 'node:events';"),
      'BUILTIN_IN_BROWSER',
      ['`npm install -D events @rollup/plugin-commonjs`', "`fallback: { events: 'events', fs: false }`"],
      { options: { browser: true }, runsIn: 'browser', isInManual }
    )
  ],
  { isAboutBundle: true }
);
