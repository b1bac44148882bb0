import commonjs from '@rollup/plugin-commonjs';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL, buildBarrels, kit, USES_A } from '../support/barrels.js';
import { plant } from '../support/tree.js';

function plantIcons(count, { manifest, main = USES_A, passOn = (name) => `{ ${name} }` } = {}) {
  const names = Array.from({ length: count }, (_, index) => `i${index}`);
  const icons = Object.fromEntries(names.map((name) => [`${name}.js`, `export const ${name} = 1;`]));
  const index = BARREL + names.map((name) => `export ${passOn(name)} from './${name}.js';`).join('');
  plant({
    ...kit({ ...icons, 'spare.js': 'exports.spare = 1;', 'index.js': index }, manifest),
    'main.js': main
  });
}
const build = (options) => buildBarrels(options, { after: [commonjs()] });
const suggestions = async (options) => (await build(options)).infos.map(({ message }) => message);

test('the suggestion comes from 500 modules on, once, and `false` silences it', async () => {
  plantIcons(498);
  const plugin = nodeResolve();
  expect(await suggestions(plugin)).toEqual([expect.stringMatching(/ 500 modules .* `lazyBarrels: true`/)]);
  expect([await suggestions(plugin), await suggestions({ lazyBarrels: false })]).toEqual([[], []]);
});

test('its number is what the option skips', async () => {
  plantIcons(520, {
    manifest: { sideEffects: ['*.css'] },
    main: "export { i7, b } from 'kit';",
    passOn: () => '*'
  });
  const [whole, lazy] = [await build({}), await build({ lazyBarrels: true })];
  expect(whole.infos[0].message).toContain(` ${whole.loaded.length - lazy.loaded.length} modules`);
});

test.each([
  ['few modules are dropped', 497, {}],
  [
    'the option would not help',
    500,
    { main: `${USES_A} export const later = () => import('kit').then(({ b }) => b);` }
  ],
  ['it is off for the package', 500, {}, { packages: { kit: { lazyBarrels: false } } }]
])('it does not come where %s', async (_title, count, shape, options = {}) => {
  plantIcons(count, shape);
  expect(await suggestions(options)).toEqual([]);
});
