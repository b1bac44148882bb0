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

describe('a built-in that only dropped code uses', () => {
  const run = (code, more, options) => {
    plantApp({ 'src/main.js': `import { Agent } from 'https'; const BROWSER = true; ${code}` });
    return build([nodeResolve({ platform: 'browser', unresolved: 'error', ...more })], options);
  };
  const DROPPED = 'export const agent = BROWSER ? null : new Agent();';

  test('is no fault once the import is dropped too', async () => {
    const { code, error } = await run(DROPPED, {}, { treeshake: { moduleSideEffects: false } });
    expect([error, code.includes('https')]).toEqual([undefined, false]);
  });

  test('is offered the empty module, and no polyfill', async () => {
    const { message } = (await run(DROPPED)).error;
    expect(message).toContain('Add `fallback: { https: false }`');
    expect(message).not.toContain('npm install');
    expect(await run(DROPPED, { fallback: { https: false } })).toMatchObject({
      code: expect.stringContaining('null'),
      infos: []
    });
  });

  test('is offered its polyfill if kept code uses it', async () => {
    expect((await run('export const agent = new Agent();')).error.message).toContain('https-browserify');
  });
});
