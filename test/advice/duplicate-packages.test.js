import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, evaluate } from '../support/rollup.js';
import { installed, link, plantApp, under } from '../support/tree.js';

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

  test.each([
    ['>=1', true, "`dedupe: ['dep']`"],
    ['^1.0.0', true, 'The root\'s copy, 2.0.0, does not suit all: "app" asks for 2, "mid" asks for ^1.0.0.'],
    ['catalog:', true, 'does not suit all'],
    ['>=1', false, 'The root has no copy']
  ])('for the range %s, with a copy at the root %s, it says: %s', async (range, isAtRoot, words) => {
    const at = plantApp({
      ...files,
      'package.json': { name: 'app', dependencies: { dep: '2' } },
      'node_modules/mid/package.json': { dependencies: { dep: range } }
    });
    if (!isAtRoot) {
      at.remove('node_modules/dep');
      at.write(installed('dep', { version: '2.0.0' }, undefined, 'src/node_modules'));
    }
    const [{ message }] = (await run({ duplicates: 'warn' })).warnings;
    expect(message).toContain(words);
    expect(message.includes('dedupe')).toBe(words.includes('dedupe'));
    const { code, warnings } = await run({ duplicates: 'warn', packages: { dep: { duplicates: 'ignore' } } });
    expect([{ ...(await evaluate(code)) }, warnings]).toEqual([{ a: 'dep/index.js', b: 1 }, []]);
  });

  test('can fail the build, is off by default, and is mended by dedupe', async () => {
    plantApp(files);
    expect((await run({ duplicates: 'error' })).error.pluginCode).toBe('DUPLICATE_PACKAGE');
    expect((await run({})).warnings).toEqual([]);
    expect((await run({ duplicates: 'error', dedupe: ['dep'] })).error).toBeUndefined();
  });
});

test('`dedupe` is not offered for a copy behind an npm: alias, where it would do nothing', async () => {
  const copy = (version) => ({
    'package.json': { name: 'dep', version },
    'index.js': `console.log('${version}');`
  });
  plantApp({
    'src/main.js': "import 'dep'; import 'other';",
    ...under('node_modules/dep', copy('1.1.0')),
    ...under('node_modules/.pnpm/dep@1.0.0/node_modules/dep', copy('1.0.0')),
    'node_modules/other': link('.pnpm/dep@1.0.0/node_modules/dep')
  });
  const { warnings } = await build([nodeResolve({ duplicates: 'warn', dedupe: ['dep'] })]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('`npm:` alias') }]);
  expect(warnings[0].message).not.toContain('dedupe');
});
