import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers } from '../support/answers.js';
import { answerTo, build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { expectUpstreamsOutput } from '../support/upstream.js';

describe('a map target that is not on disk', () => {
  const files = {
    'src/main.js': "export { default } from 'ui';",
    ...installed('ui', { exports: './dist/ui.js' }, [])
  };

  test("may come from a plugin's `load`", async () => {
    plantApp(files);
    const generator = { load: (id) => (id.endsWith('ui.js') ? 'export default 7;' : null) };
    expect((await expectUpstreamsOutput({}, () => [generator])).code).toContain('= 7');
    expect((await build([nodeResolve(), generator])).infos).toEqual([]);
  });

  test('is unresolved to createResolver', () => {
    const at = plantApp(files);
    expect(createResolver().resolve('ui', at('src/main.js')).kind).toBe('unresolved');
  });
});

test('a failed map warns, and does not fall back to main', async () => {
  const at = plantApp(installed('dep', { main: 'index.js', exports: { './x': './index.js' } }));
  for (const specifier of ['dep', '#nothing']) {
    const { result, warnings } = await answerTo(specifier);
    expect(result).toBe('unresolved');
    expect(warnings[0].message).toContain(
      `] Could not resolve import "${specifier}" in ${at('src/main.js')}`
    );
  }
});

testAnswers([
  [
    'a target gets no extension',
    installed('dep', { exports: './a' }, ['a.js']),
    'dep',
    'ERR_MODULE_NOT_FOUND'
  ],
  [
    'a target that ends in a slash is no file',
    installed('dep', { exports: './a.js/' }, ['a.js']),
    'dep',
    'ERR_MODULE_NOT_FOUND'
  ],
  [
    'a subpath is not exported',
    installed('dep', { exports: './index.js' }),
    'dep/a',
    'ERR_PACKAGE_PATH_NOT_EXPORTED'
  ],
  [
    'a target leaves its package',
    installed('dep', { exports: '../a.js' }),
    'dep',
    'ERR_INVALID_PACKAGE_TARGET'
  ],
  [
    'keys are mixed',
    installed('dep', { exports: { '.': './index.js', default: './index.js' } }),
    'dep',
    'ERR_INVALID_PACKAGE_CONFIG'
  ],
  [
    '`exports` applies behind a nearer folder that has no manifest',
    {
      'src/node_modules/dep/other.js': '',
      ...installed('dep', { exports: './a.js' }, ['a.js', 'index.js'])
    },
    'dep',
    'node_modules/dep/a.js'
  ],
  [
    "the `exports` of the importer's namesake hold",
    { 'package.json': { name: 'dep' }, ...installed('dep', { exports: './a.js' }, ['a.js', 'index.js']) },
    'dep',
    'node_modules/dep/a.js'
  ]
]);
