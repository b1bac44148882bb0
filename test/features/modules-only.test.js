import { expect, test } from 'vitest';
import { resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test.each([
  ['import{a}from"./a.js"', true],
  ['export*from"./a.js"', true],
  ['var a;export{}', true],
  ['export default 1', true],
  ['import("./a.js");exports.a="export{a}"', false]
])('modulesOnly on %s', async (code, isModule) => {
  plantApp(installed('dep', {}, { 'index.js': code }));
  expect(await resolves('dep', { modulesOnly: true })).toBe(
    isModule ? 'node_modules/dep/index.js' : 'unresolved'
  );
});
