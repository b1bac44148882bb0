// The fix for a bundle that needs Node's globals ends in a page that runs in Chromium.
import { pathToFileURL } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { expect, test } from 'vitest';
import { hostPath } from '../hosts/programs.js';
import { stage } from '../support/stage.js';
import { installed, link, plantApp } from '../support/tree.js';
import { openInChromium } from './chromium.js';

async function titleAfter(code) {
  const at = plantApp({
    'index.html': '<title>failed</title><script src="app.js"></script>',
    'app.js': code
  });
  return /<title>(.*?)</.exec(await openInChromium(pathToFileURL(at('index.html')).href))[1];
}

/** Something of the user's that has the name of the inject plugin, so that the globals are set by hand. */
const OTHER_INJECT = { name: 'inject' };

test.each([
  ['NODE_ENV', 'export default process.env.NODE_ENV;', 'production', []],
  ['process and Buffer', "export default Buffer.from(process.cwd()).toString('hex');", '2f', []],
  ['them without inject', "export default Buffer.from(process.cwd()).toString('hex');", '2f', [OTHER_INJECT]],
  ['global', 'export default typeof global.Array;', 'function', []],
  [
    'a built-in in a try',
    "var Stream; try { Stream = require('stream').Stream; } catch {} module.exports = typeof new Stream().pipe;",
    'function',
    []
  ]
])('%s', async (_title, code, title, plugins) => {
  const situation = {
    files: {
      'src/main.js': "import value from 'dep'; document.title = value;",
      ...installed('dep', {}, { 'index.js': code })
    },
    options: { platform: 'browser' },
    input: { output: { format: 'iife' } },
    plugins: () => [commonjs(), ...plugins],
    fetch: (name) => ({ [`node_modules/${name}`]: link(hostPath(name)) }),
    runsIn: 'nowhere'
  };
  const before = await stage(situation);
  expect(before.logs).toMatchObject([{ pluginCode: 'NODE_GLOBAL_IN_BROWSER' }]);
  expect(await titleAfter(before.code)).toBe('failed');
  const after = await stage({ ...situation, advice: before.logs[0].message }, before.fixes[0]);
  expect(after.logs).toEqual([]);
  expect(await titleAfter(after.code)).toBe(title);
});
