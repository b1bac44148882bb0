import { expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, link, plantApp } from '../support/tree.js';

const resolveIn = (at, specifier, options) => createResolver(options).resolve(specifier, at('src/main.js'));

test('links are followed as the system follows them', () => {
  const at = plantApp({
    'a/b/keep': '',
    'a/x.js': '',
    'x.js': '',
    hop: link('a/b'),
    'src/l.js': link('../hop/../x.js')
  });
  expect(resolveIn(at, './l.js').path).toBe(at('a/x.js'));
});

test('keeps preserveSymlinks and the handlers of parallel builds apart', async () => {
  plantApp({
    'src/main.js': "import 'b'; import 'dpe';",
    ...installed('dep', {}, { 'index.js': 'console.log(1);' }),
    'node_modules/b': link('dep')
  });
  const plugin = nodeResolve();
  const warnings = [];
  const [linked, real] = await Promise.all([
    build([plugin], { preserveSymlinks: true }),
    build([plugin], { onLog: undefined, onwarn: ({ message }) => warnings.push(message) })
  ]);
  expect([linked, real].map(({ chunks }) => chunks[0].moduleIds[0].split('/').at(-2))).toEqual(['b', 'dep']);
  expect([linked.infos[0].message, warnings[0]]).toEqual(
    Array(2).fill(expect.stringContaining('Did you mean'))
  );
});
