import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import { transformSync } from 'esbuild';
import { watch } from 'rollup';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { buildBarrels, counter, run } from '../support/barrels.js';
import { installed, plant } from '../support/tree.js';
import { startWatcher } from '../support/watch.js';

const ON = { lazyBarrels: true };
const SPARE = 'node_modules/kit/spare.js';
const BARREL = "export { a } from './a.js'; export { b } from './b.js'; export { spare } from './spare.js';";
const kit = (files = {}, manifest = {}) =>
  installed(
    'kit',
    { sideEffects: false, ...manifest },
    {
      'index.js': BARREL,
      'a.js': "export const a = 'a';",
      'b.js': "export const b = 'b';",
      'spare.js': "export const spare = 'spare';",
      ...files
    }
  );
const USES_A = "import { a } from 'kit'; console.log(a);";

/** Tells whether the spare module was skipped, and checks that nothing else differs from a build without the option. */
async function skipsSpare(options = ON, more = {}) {
  const beside = () => ({ after: [commonjs()], ...more });
  const [whole, lazy] = [
    await buildBarrels({ ...options, lazyBarrels: false, packages: undefined }, beside()),
    await buildBarrels(options, beside())
  ];
  const summaryOf = ({ error, kept, chunks }) => ({
    error: error?.message,
    kept,
    files: chunks?.map(({ fileName }) => fileName).sort(),
    prints: chunks && run(chunks)
  });
  expect(summaryOf(lazy)).toEqual(summaryOf(whole));
  return !lazy.loaded.some((file) => /spare\.\w+$/.test(file));
}

describe('the importer', () => {
  test.each([
    [true, "import * as kit from 'kit'; console.log(kit.a, kit['b'], { kit: 1 }.kit); // kit"],
    [true, "export { a as one } from 'kit';"],
    [true, 'import \'kit\'; import{/* b, */a}from"kit"; console.log(a);'],
    [false, "import * as kit from 'kit'; console.log(Object.keys({ ...kit }));"],
    [false, "import * as kit from 'kit'; console.log(kit[process.argv[9] ?? 'spare']);"],
    [false, "import * as kit from 'kit'; export { kit };"],
    [false, "import * as kit from 'kit'; console.log(kit.a, kit.absent);"],
    [false, "export * from 'kit';"],
    [false, `${USES_A} import(\`kit\`).then((kit) => console.log(Object.keys(kit)));`],
    [false, "console.log(require('kit').a);"],
    [false, "import { absent } from 'kit'; console.log(absent);"]
  ])('skips: %s for `%s`', async (skips, code) => {
    plant({ ...kit(), 'main.js': code });
    expect(await skipsSpare()).toBe(skips);
  });
});

describe('the barrel', () => {
  const spare = "export { spare } from './spare.js';";
  test.each([
    [true, `${BARREL} export const own = console.log('own');`],
    [true, `'use strict'; ${BARREL}`],
    [true, `export * as a from './b.js'; ${spare}`],
    [
      true,
      `import { a } from './a.js'; export { a }; export const version = '1'; export function f() {} ${spare}`
    ],
    [true, `export { sep as a } from 'node:path'; ${spare}`],
    [false, `import { a } from './a.js'; export { a }; console.log('runs'); ${spare}`],
    [false, `export const a = 1; ${spare}`],
    [false, `/** @license */\n'use client'; ${BARREL}`],
    [false, `export * from './a.js'; export * from './again.js'; ${spare}`],
    [false, `export { absent as a } from './a.js'; ${spare}`]
  ])('skips: %s for `%s`', async (skips, code) => {
    plant({ ...kit({ 'index.js': code, 'again.js': "export * from './a.js';" }), 'main.js': USES_A });
    expect(await skipsSpare()).toBe(skips);
  });
});

test.each([
  [true, [], ON],
  [false, undefined, ON],
  [false, ['*.css'], ON],
  [true, ['*.css'], { packages: { kit: { lazyBarrels: true } } }],
  [false, ['index.js'], { packages: { kit: { lazyBarrels: true } } }],
  [false, false, { ...ON, packages: { kit: { lazyBarrels: false } } }]
])('skips: %s with sideEffects %j and %j', async (skips, sideEffects, options) => {
  plant({ ...kit({}, { sideEffects }), 'main.js': USES_A });
  expect(await skipsSpare(options)).toBe(skips);
});

test.each([
  [false, { treeshake: false }],
  [true, { external: /node_modules/ }],
  [true, { output: { manualChunks: (id) => (id.includes('node_modules') ? 'vendor' : null) } }],
  [true, { output: { preserveModules: true } }],
  [true, { before: [alias({ entries: { '@kit': 'kit' } })] }]
])('skips: %s with %j', async (skips, more) => {
  plant({ ...kit(), 'main.js': more.before ? USES_A.replace('kit', '@kit') : USES_A });
  expect(await skipsSpare(ON, more)).toBe(skips);
});

test('a manual chunk lists no copy', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const { chunks } = await buildBarrels(ON, {
    output: { manualChunks: (id) => (id.includes('kit') ? 'vendor' : null) }
  });
  expect(JSON.stringify(chunks)).not.toContain('lazy-barrel');
});

test('`manualChunks` may name the package', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const { chunks } = await buildBarrels(ON, { output: { manualChunks: { vendor: ['kit'] } } });
  expect([run(chunks), chunks[1].code]).toEqual(['a\n', expect.stringContaining("a = 'a'")]);
});

test('a name from an emptied module is undefined, as with the whole barrel', async () => {
  plant({ ...kit({}, { browser: { './a.js': false } }), 'main.js': USES_A });
  expect(run((await buildBarrels({ ...ON, browser: true })).chunks)).toBe('undefined\n');
});

test("the project's own TypeScript barrels", async () => {
  plant({
    'package.json': { sideEffects: false },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'main.js': "import { Button, Size, helper } from '@/ui'; console.log(Button(), Size.Big, helper);",
    'ui/index.ts': `export type { Props } from './button'; export * from './button'; export * from './types';
      import { type Options, helper } from './helper'; export { helper, type Options }; export { spare } from './spare';`,
    'ui/button.tsx': `import type { Spare } from './index'; const React = { createElement: (tag: string) => tag };
      export interface Props { size: Map<string, number> }
      export const Button = () => <b>it's</b>;`,
    'ui/types.ts': 'export type A = 1;\nexport enum Size { Big }',
    'ui/helper.ts': "export type Options = {}; export const helper: string = 'helper';",
    'ui/spare.ts': 'export const spare = 1;'
  });
  const compiler = {
    transform: (code, id) => (/^[^\0]*\.tsx?$/.test(id) ? transformSync(code, { loader: 'tsx' }).code : null)
  };
  expect(await skipsSpare({ ...ON, tsconfig: true }, { after: [compiler, commonjs()] })).toBe(true);
});

test('getPackageInfoForId answers for every module', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const plugin = nodeResolve(ON);
  const names = [];
  await buildBarrels(plugin, {
    after: [{ moduleParsed: ({ id }) => void names.push(plugin.getPackageInfoForId(id)?.packageJson.name) }]
  });
  expect(names.sort()).toEqual(['kit', 'kit', undefined]);
});

describe('a cycle that the app enters by another way', () => {
  const files = (specifier) => ({
    ...kit({
      'index.js': `export { Child } from './child.js'; export { Base } from './base.js'; ${BARREL}`,
      'base.js': "import { Child } from './child.js'; export class Base { child = () => new Child(); }",
      'child.js': "import { Base } from './base.js'; export class Child extends Base {}"
    }),
    'main.js': `${USES_A} import { Base } from '${specifier}'; console.log(new Base().child() instanceof Base);`
  });

  test('keeps the barrel whole', async () => {
    plant(files('kit/base.js'));
    expect(await skipsSpare()).toBe(false);
  });

  test('is a warning where an alias hides that way, and its fix works', async () => {
    plant(files('base'));
    const before = [alias({ entries: { base: 'kit/base.js' } })];
    const { warnings } = await buildBarrels(ON, { before });
    expect(warnings.find(({ pluginCode }) => pluginCode === 'CYCLE_REORDERED').message).toContain(
      '`packages: { kit: { lazyBarrels: false } }`'
    );
    const mended = await buildBarrels({ ...ON, packages: { kit: { lazyBarrels: false } } }, { before });
    expect(run(mended.chunks)).toBe('a\ntrue\n');
  });

  test('in another package does not hold the outer barrel back', async () => {
    plant({
      ...files(''),
      ...installed(
        'all',
        { sideEffects: false },
        {
          'index.js': "export * from 'kit'; export { c } from './all-spare.js';",
          'all-spare.js': 'export const c = 1;'
        }
      ),
      'main.js': "import * as all from 'all'; console.log(new all.Base().child() instanceof all.Base);"
    });
    const { chunks, loaded } = await buildBarrels(ON);
    expect([run(chunks), loaded.join()]).toEqual(['true\n', expect.not.stringContaining('all-spare')]);
  });
});

test('a saved cache follows the option and the barrel', async () => {
  const at = plant({ ...kit(), 'main.js': USES_A });
  let cache;
  async function rebuild(options) {
    const result = await buildBarrels(options, { cache, after: [commonjs()] });
    cache = JSON.parse(JSON.stringify(result.cache));
    return [
      run(result.chunks).trim(),
      cache.modules.some(({ id }) => id === at(SPARE)),
      result.loaded.includes('main.js')
    ];
  }
  expect(await rebuild({})).toEqual(['a', true, true]);
  expect(await rebuild(ON)).toEqual(['a', false, true]);
  expect(await rebuild(ON)).toEqual(['a', false, false]);
  at.write({ 'node_modules/kit/index.js': "export { b as a } from './b.js'; export * from './spare.js';" });
  expect(await rebuild(ON)).toEqual(['b', false, false]);
  expect(await rebuild({})).toEqual(['b', true, true]);
  await rebuild(ON);
  at.write({ 'node_modules/kit/index.js': "export const a = 'own'; export * from './spare.js';" });
  expect(await rebuild(ON)).toEqual(['own', true, true]);
});

test('an edit of a barrel that was never loaded starts a rebuild', async () => {
  const at = plant({ ...kit(), 'src/main.js': USES_A });
  const loaded = [];
  const { until } = await startWatcher(watch, [nodeResolve(ON), commonjs(), counter(loaded)]);
  at.write({
    'node_modules/kit/index.js': "export { b as a } from './b.js'; export { spare } from './spare.js';"
  });
  await until((code) => code.includes("'b'"));
  expect(loaded).not.toContain(SPARE);
});

describe('the suggestion', () => {
  function plantIcons(count, manifest, main = USES_A) {
    const names = Array.from({ length: count }, (_, index) => `i${index}`);
    const icons = Object.fromEntries(names.map((name) => [`${name}.js`, 'export default 1;']));
    const index = BARREL + names.map((name) => `export { default as ${name} } from './${name}.js';`).join('');
    plant({ ...kit({ ...icons, 'index.js': index }, manifest), 'main.js': main });
  }
  const suggestions = async (options) => (await buildBarrels(options)).infos.map(({ message }) => message);

  test('comes once, and `false` silences it', async () => {
    plantIcons(1000);
    const plugin = nodeResolve();
    expect(await suggestions(plugin)).toEqual([
      expect.stringMatching(/1003 modules .* `lazyBarrels: true`,[^\n]*$/)
    ]);
    expect([await suggestions(plugin), await suggestions({ lazyBarrels: false })]).toEqual([[], []]);
  });

  test('names a package that lists side effects', async () => {
    plantIcons(1000, { sideEffects: ['*.css'] });
    expect(await suggestions({})).toEqual([
      expect.stringContaining('packages: { kit: { lazyBarrels: true } }')
    ]);
  });

  test.each([
    ['few modules are dropped', 900, USES_A],
    ['the option would not help', 1000, `${USES_A} import 'kit/index.js';`]
  ])('does not come where %s', async (_title, count, main) => {
    plantIcons(count, {}, main);
    expect(await suggestions({})).toEqual([]);
  });
});
