import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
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
