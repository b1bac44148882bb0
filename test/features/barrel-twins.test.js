// In a long barrel, the skipped files that add nothing to the graph are left out.
import { expect, test } from 'vitest';
import { buildBarrels, icons } from '../support/barrels.js';
import { installed, plant } from '../support/tree.js';

const USES_I1 = "import { i1 } from 'kit'; console.log(i1);";
const byStar = (name) => `export * from './${name}.js';`;
const byImport = (name) => `import { ${name} } from './${name}.js'; export { ${name} };`;

/** Tells whether i30.js was left out, and checks that the bundle is the same and no id is made up. */
async function leavesOut(more) {
  const [whole, lazy] = [await buildBarrels({}, more), await buildBarrels({ lazyBarrels: true }, more)];
  expect([whole.error, lazy.error, lazy.code]).toEqual([undefined, undefined, whole.code]);
  const [real, ids] = [whole, lazy].map(({ cache }) => cache.modules.map(({ id }) => id));
  expect(real).toEqual(expect.arrayContaining(ids));
  return !ids.some((id) => id.endsWith('i30.js'));
}

test.each([undefined, byStar, byImport])('a twin is left out: %s', async (lineOf) => {
  plant({ ...icons(lineOf), 'main.js': USES_I1 });
  expect(await leavesOut()).toBe(true);
});

test.each([undefined, byStar])('also from a barrel that is skipped itself: %s', async (lineOf) => {
  plant({
    ...icons(lineOf),
    ...installed('all', { sideEffects: false }, { 'index.js': "export * from 'kit'; export const own = 1;" }),
    'main.js': "import { own } from 'all'; console.log(own);"
  });
  expect(await leavesOut()).toBe(true);
});

test.each([undefined, byStar, byImport])('its name can still be imported: %s', async (lineOf) => {
  plant({
    ...icons(lineOf),
    'package.json': { sideEffects: false },
    'ui.js': "export { i1 } from 'kit'; export { unused } from './unused.js';",
    'unused.js': "import { i30 } from 'kit'; export const unused = i30;",
    'main.js': USES_I1.replace('kit', './ui.js')
  });
  expect(await leavesOut()).toBe(true);
});

test.each([
  ['leads to another module', "import './b.js'; export const i30 = 1;"],
  ['has an `import()`', "import './a.js'; export const i30 = () => import('./b.js');"],
  ['passes a name on', "export { a as i30 } from './a.js';"]
])('a file that %s is no twin', async (_title, code) => {
  plant({ ...icons(undefined, { 'i30.js': code }), 'main.js': USES_I1 });
  expect(await leavesOut()).toBe(false);
});

test('nor is one whose name another star leads to', async () => {
  const lineOf = (name) => byStar(name) + (name === 'i0' ? byStar('again') : '');
  plant({ ...icons(lineOf, { 'again.js': "export { i30 } from './i30.js';" }), 'main.js': USES_I1 });
  expect(await leavesOut()).toBe(false);
});

test('nor is one whose earlier file is in a cycle with the barrel', async () => {
  // Rollup enters at i0.js, and comes to b.js through i30.js, before the barrel's last import.
  const inCycle = (name) => `import './index.js'; import './b.js'; export const ${name} = 1;`;
  const lineOf = (name) => `export { ${name} } from './${name}.js';${name === 'i39' ? byStar('spare') : ''}`;
  plant({
    ...icons(lineOf, {
      'i0.js': inCycle('i0'),
      'i30.js': inCycle('i30'),
      'a.js': "import './i0.js'; export const a = 1;"
    }),
    'main.js':
      "import { a } from 'kit/a.js'; import { spare } from 'kit'; import { b } from 'kit/b.js'; console.log(a, b, spare);"
  });
  expect(await leavesOut()).toBe(false);
});

test.each([
  [
    'resolves it elsewhere',
    { resolveId: (source) => (source === './i30.js' ? `${process.cwd()}/own/i30.js` : null) }
  ],
  ['loads the earlier file', { load: (id) => (id.endsWith('/i0.js') ? 'export const i0 = 0;' : null) }]
])('nor is one beside a plugin that %s', async (_title, plugin) => {
  plant({ ...icons(), 'own/i30.js': 'export const i30 = 1;', 'main.js': USES_I1 });
  expect(await leavesOut({ before: [plugin] })).toBe(false);
});
