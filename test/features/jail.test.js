import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, resolves } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

test('jail: a copy outside does not hide one inside, even with exports', async () => {
  const at = plantApp({
    ...installed('dep', { exports: {} }, undefined, 'src/node_modules'),
    ...installed('dep', { exports: './index.js' })
  });
  expect(await resolves('dep', { jail: at('node_modules') })).toBe('node_modules/dep/index.js');
});

test('a jail may be given through a link', async () => {
  const at = plantApp({ ...installed('dep', {}), alias: link('node_modules') });
  expect(await resolves('dep', { jail: at('alias') })).toBe('node_modules/dep/index.js');
});

describe('a path from inside the jail to outside', () => {
  async function buildWith(code, { before = [], ...more } = {}) {
    plantApp({
      'src/main.js': "import './own.js'; import 'dep';",
      'src/own.js': "console.log('own');",
      'outside.js': "console.log('OUTSIDE');",
      ...installed('helper', {}, undefined, 'tools/node_modules'),
      ...installed('dep', {}, { 'index.js': code })
    });
    const plugins = [...before, nodeResolve({ jail: 'node_modules' }), commonjs()];
    return build(plugins, { onLog: undefined, onwarn() {}, ...more });
  }
  const resolverOf = (name, file) => ({
    resolveId: (id) => (id === name ? `${process.cwd()}/${file}` : null)
  });

  test.each(["import '../../outside.js';", "require('../../outside');", "import('../../outside.js');"])(
    'fails the build: %s',
    async (code) => expect((await buildWith(code)).error.pluginCode).toBe('OUTSIDE_JAIL')
  );

  test('also if another plugin resolves it', async () => {
    const { error } = await buildWith("import '../../x';", { before: [resolverOf('../../x', 'outside.js')] });
    expect(error.message).toMatch(/dep.index.js imports .*outside.js, which is outside `jail`/);
  });

  test("may be external, and the project's own files may lie outside", async () => {
    const { code } = await buildWith("import '../../outside.js';", { external: /outside/ });
    expect([code.includes("'own'"), code.includes('OUTSIDE')]).toEqual([true, false]);
  });

  test('is not a package that another plugin provides', async () => {
    const before = [resolverOf('helper', 'tools/node_modules/helper/index.js')];
    expect((await buildWith("import 'helper';", { before })).error).toBeUndefined();
  });
});
