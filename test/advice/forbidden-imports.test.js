import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const importsOf = (...specifiers) => specifiers.map((specifier) => `import '${specifier}';`).join('');

describe('unresolved', () => {
  const files = {
    'package.json': { optionalDependencies: { maybe: '1' } },
    'src/main.js': `${importsOf('dpe', 'fs', 'maybe', 'declared', 'later', 'dep')} import('lazy');`,
    ...installed(
      'dep',
      { peerDependenciesMeta: { peer: { optional: true } } },
      { 'index.js': "require('peer'); require('needed'); require('maybe');" }
    )
  };
  const later = { resolveId: { order: 'post', handler: (id) => (id === 'later' ? false : null) } };
  const prober = {
    transform: async function (_code, id) {
      await this.resolve('probe', id);
    }
  };
  const run = (unresolved, options) =>
    build([nodeResolve({ unresolved, preferBuiltins: false }), commonjs(), later, prober], {
      external: ['declared'],
      ...options
    });
  const listed = ({ message }) =>
    [...message.matchAll(/Could not resolve import "(.*?)"/g)].map(([, specifier]) => specifier);

  test.each([{}, { logLevel: 'silent' }])(
    "'error' lists each accident once, with its advice (%j)",
    async (options) => {
      plantApp(files);
      const { error } = await run('error', options);
      expect(listed(error)).toEqual(['dpe', 'lazy', 'maybe', 'needed']);
      expect(error).toMatchObject({
        pluginCode: 'UNRESOLVED_IMPORTS',
        message: expect.stringContaining('Did you mean "dep"?')
      });
    }
  );

  test("'warn' builds, and its cache does not hide the accidents", async () => {
    plantApp(files);
    const { cache } = await run('warn');
    expect(listed((await run('error', { cache })).error)).toEqual(['dpe', 'lazy', 'maybe', 'needed']);
  });
});
