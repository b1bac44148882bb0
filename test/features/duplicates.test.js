import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

describe('duplicates', () => {
  const files = {
    'src/main.js': "export { default as a } from 'dep'; export { default as b } from 'mid';",
    ...installed('dep', { version: '2.0.0' }),
    ...installed('mid', {}, { 'index.js': "module.exports = require('dep');" }),
    ...installed(
      'dep',
      { version: '1.0.0' },
      { 'index.js': 'module.exports = 1;' },
      'node_modules/mid/node_modules'
    )
  };
  const run = (options) => build([nodeResolve(options), commonjs()]);

  test('names the versions, the importers and the fix', async () => {
    const at = plantApp(files);
    const { warnings } = await run({ duplicates: 'warn' });
    expect(warnings.map(({ message }) => at.strip(message).split('\n  ').slice(1))).toEqual([
      [
        '1.0.0 at node_modules/mid/node_modules/dep, imported by node_modules/mid/index.js',
        '2.0.0 at node_modules/dep, imported by src/main.js',
        "To bundle one copy, add `dedupe: ['dep']`."
      ]
    ]);
  });

  test('can fail the build, is off by default, and is cured by dedupe', async () => {
    plantApp(files);
    expect((await run({ duplicates: 'error' })).error.pluginCode).toBe('DUPLICATE_PACKAGE');
    expect((await run({})).warnings).toEqual([]);
    expect((await run({ duplicates: 'error', dedupe: ['dep'] })).error).toBeUndefined();
  });
});
