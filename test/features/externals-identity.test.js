// A name means the same files in the published library as in its source.
import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { buildLibrary, loadElsewhere } from '../support/library.js';
import { resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

describe('with a dependency named redux', () => {
  const FILES = { 'package.json': { name: 'app', dependencies: { redux: '1' } }, ...installed('redux', {}) };

  test.each([
    [{ baseUrl: 'src' }, 'redux/store', 'src/main.js', 'src/redux/store.ts'],
    [{ paths: { 'redux/*': ['./src/redux/*'] } }, 'redux/store', 'src/main.js', 'src/redux/store.ts'],
    [{ baseUrl: 'src' }, 'redux', 'src/main.js', 'external:redux'],
    [{ paths: { redux: ['./src/redux/store.ts'] } }, 'redux', 'src/redux/store.ts', 'external:redux'],
    [{ paths: { redux: ['./packages/redux/index.js'] } }, 'redux', 'src/main.js', 'external:redux']
  ])('the tsconfig %j makes of %s in %s: %s', async (compilerOptions, specifier, importer, result) => {
    plantApp({
      ...FILES,
      'tsconfig.json': { compilerOptions },
      'src/redux/store.ts': '',
      ...installed('redux', {}, undefined, 'packages')
    });
    expect(await resolves(specifier, { externals: true, tsconfig: true, importer })).toBe(result);
  });

  const virtual = (name) => ({
    name: 'virtual',
    resolveId: (id) => (id === name ? '\0made' : null),
    load: (id) => (id === '\0made' ? "export default 'made';" : null)
  });

  test.each([
    [
      'an alias to a virtual module',
      'redux',
      [alias({ entries: { redux: 'virtual:a' } }), virtual('virtual:a')]
    ],
    ['a virtual module of that name', 'redux', [virtual('redux')]],
    ['a query that a plugin answers', 'redux/a.txt?raw', [virtual('redux/a.txt?raw')]]
  ])('%s is bundled', async (_title, specifier, others) => {
    plantApp({ ...FILES, 'src/main.js': `import value from '${specifier}'; console.log(value);` });
    expect(await buildLibrary([nodeResolve({ externals: true }), ...others, commonjs()])).toEqual([]);
    expect(loadElsewhere()).toEqual(['made', 'made']);
  });
});

test.each([
  ['^18.2.0', { version: '18.2.0' }, 'external:view'],
  ['~18.2.0', { version: '18.2.0' }, 'node_modules/ui/node_modules/view/index.js'],
  ['catalog:', { version: '18.2.0' }, 'node_modules/ui/node_modules/view/index.js'],
  ['catalog:', { version: '18.3.1' }, 'external:view'],
  ['npm:fork@^18.0.0', { name: 'fork', version: '18.3.1' }, 'node_modules/ui/node_modules/view/index.js']
])(
  "beside the project's 18.3.1, a bundled package that asks for %s and has %j gets %s",
  async (view, own, result) => {
    plantApp({
      'package.json': { peerDependencies: { view: '^18.0.0' } },
      ...installed('view', { version: '18.3.1' }),
      ...installed('ui', { dependencies: { view } }),
      ...installed('view', own, undefined, 'node_modules/ui/node_modules')
    });
    expect(await resolves('view', { externals: true, importer: 'node_modules/ui/index.js' })).toBe(result);
  }
);

test('a peer that only `peerDependenciesMeta` names is left out', async () => {
  plantApp({
    'package.json': { peerDependenciesMeta: { driver: { optional: true } } },
    ...installed('driver', {})
  });
  expect(await resolves('driver', { externals: true })).toBe('external:driver');
});
