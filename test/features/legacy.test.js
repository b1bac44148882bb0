import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import legacy from 'rollup-plugin-fast-resolve/legacy';
import { ask } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

async function answerOf(plugin) {
  plantApp({
    ...installed('dep', { module: 'm.js', 'jsnext:main': 'j.js', main: 'c.js' }, ['m.js', 'j.js', 'c.js']),
    ...installed('dep', {}, undefined, 'vendor'),
    ...installed('dep', {}, undefined, 'lib/store')
  });
  const [answer] = await ask(plugin(), [{ specifier: 'dep', importer: 'src/main.js' }]);
  return answer.result;
}

test.each([
  [undefined, 'node_modules/dep/m.js'],
  [{ module: false }, 'node_modules/dep/c.js'],
  [{ jsnext: true }, 'node_modules/dep/m.js'],
  [{ module: false, jsnext: true }, 'node_modules/dep/j.js'],
  [{ only: ['other'] }, 'external:dep'],
  [{ only: [/^d/], mainFields: ['main'] }, 'node_modules/dep/c.js'],
  [{ customResolveOptions: { moduleDirectory: 'vendor' } }, 'vendor/dep/index.js'],
  [{ customResolveOptions: { moduleDirectory: ['lib/store'] } }, 'lib/store/dep/index.js']
])('the legacy entry translates %j', async (options, result) => {
  expect(await answerOf(() => legacy(options))).toBe(result);
});

test('the legacy entry refuses what the older plugin refused', () => {
  expect(() => legacy({ main: true, mainFields: ['main'] })).toThrow('either `mainFields` or');
  expect(() => legacy({ main: false, module: false })).toThrow('is empty');
});

test('the main entry ignores the older options', async () => {
  expect(await answerOf(() => nodeResolve({ module: false, jsnext: true, main: false, only: ['x'] }))).toBe(
    'node_modules/dep/m.js'
  );
});
