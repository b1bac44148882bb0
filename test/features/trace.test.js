import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

describe('trace', () => {
  const files = {
    'src/main.js': "import 'dep/x'; import 'deputy';",
    ...installed('dep', { exports: { './*': { import: './*.js' } } }, ['x.js']),
    ...installed('deputy', {})
  };

  test.each([
    [true, 3],
    [['dep'], 1],
    ['dep/x', 1],
    [[/^dep/], 2],
    [false, 0]
  ])('%s traces %i imports', async (trace, count) => {
    plantApp(files);
    expect((await build([nodeResolve({ trace })])).infos).toHaveLength(count);
  });

  test('it shows each step', async () => {
    const at = plantApp(files);
    const [log] = (await build([nodeResolve({ trace: 'dep' })])).infos;
    expect(at.strip(log.message).split('\n  ').slice(1)).toEqual([
      'searched node_modules/dep',
      'read node_modules/dep/package.json',
      'took the "exports" key "./*", condition "import": "./x.js"',
      'found node_modules/dep/x.js',
      'chose node_modules/dep/x.js'
    ]);
  });
});
