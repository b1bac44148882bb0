import { expect, test } from 'vitest';
import { stage } from '../support/stage.js';
import { dep, PRINTS_HOME, row, testSituations } from './situations.js';

const SIDES = { 'index.js': "export const home = 'server';", 'web.js': "export const home = 'page';" };
const iife = (title, manifest, files) =>
  row(
    title,
    'dep',
    { ...PRINTS_HOME, ...dep(manifest, { ...SIDES, ...files }) },
    'BROWSER_BRANCH_SKIPPED',
    'passed over: "dep"',
    {
      input: { output: { format: 'iife' } },
      prints: 'page',
      runsIn: 'browser'
    }
  );
const CONDITION = iife('a condition', { exports: { browser: './web.js', default: './index.js' } });

testSituations(
  [
    CONDITION,
    iife('a field', { browser: 'web.js' }),
    iife(
      'a map',
      { main: 'main.js', browser: { './index.js': './web.js' } },
      { 'main.js': "export * from './index.js';" }
    )
  ],
  { isAboutBundle: true }
);

test.each([
  ['the output is no iife', { ...CONDITION, input: {} }],
  ['the platform is stated', { ...CONDITION, options: { platform: 'node' } }],
  ['a browser gets the same file', iife('', { exports: { browser: './index.js', default: './index.js' } })]
])('there is no log if %s', async (_title, situation) => {
  expect((await stage(situation)).problems).toEqual([]);
});
