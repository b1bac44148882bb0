import alias from '@rollup/plugin-alias';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { typescript } from '../support/compilers.js';
import { BARREL, buildBarrels, kit, run, skipsSpare, USES_A } from '../support/barrels.js';
import { installed, plant } from '../support/tree.js';

const ON = { lazyBarrels: true };

describe('the importer', () => {
  test.each([
    [true, "import * as kit from 'kit'; console.log(kit.a, kit['b'], { kit: 1 }.kit); // kit"],
    [true, "export { a as one } from 'kit';"],
    [true, 'import \'kit\'; import{/* b, */a}from"kit"; console.log(a);'],
    [false, "import * as kit from 'kit'; console.log(Object.keys({ ...kit }));"],
    [false, "import * as kit from 'kit'; console.log(kit[process.argv[9] ?? 'spare']);"],
    [false, "import * as kit from 'kit'; export { kit };"],
    [true, "import * as kit from 'kit'; console.log(kit.a, kit.absent);"],
    [false, "export * from 'kit';"],
    [false, `${USES_A} import(\`kit\`).then((kit) => console.log(Object.keys(kit)));`],
    [false, "console.log(require('kit').a);"],
    [true, "import { absent } from 'kit'; console.log(absent);"]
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
    [true, `import { a } from './a.js'; export { a }; console.log('runs'); ${spare}`],
    [true, `export const a = 1; ${spare}`],
    [true, `/** @license */\n'use client'; ${BARREL}`],
    [true, `export * from './a.js'; export * from './again.js'; ${spare}`],
    [true, `export { absent as a } from './a.js'; ${spare}`],
    [true, `import './spare.js'; export const a = 1;`],
    [true, `${BARREL} export const later = () => import('./b.js');`],
    [true, `import { spare } from './spare.js'; export { a } from './a.js'; export const own = spare;`],
    [false, `import { spare } from './spare.js'; export { spare }; export const a = spare;`],
    [false, `import { spare } from './spare.js'; export { spare }; export const a = { spare };`],
    [
      false,
      `export * from './spare.js'; export * from 'node:path'; export * from './b.js'; export { sep as a } from './index.js';`
    ],
    [false, `${BARREL} export const later = () => import(('./b.js'));`]
  ])('skips: %s for `%s`', async (skips, code) => {
    plant({ ...kit({ 'index.js': code, 'again.js': "export * from './a.js';" }), 'main.js': USES_A });
    expect(await skipsSpare()).toBe(skips);
  });
});

test.each([
  [true, [], ON],
  [false, undefined, ON],
  [true, ['*.css'], ON],
  [true, false, { packages: { kit: { lazyBarrels: true } } }],
  [false, false, { packages: { other: { lazyBarrels: true } } }],
  [true, ['index.js'], ON],
  [false, ['spare.js'], ON],
  [false, ['index.js', 'spare.js'], ON],
  [false, false, { ...ON, packages: { kit: { lazyBarrels: false } } }]
])('skips: %s with sideEffects %j and %j', async (skips, sideEffects, options) => {
  plant({ ...kit({}, { sideEffects }), 'main.js': USES_A });
  expect(await skipsSpare(options)).toBe(skips);
});

test.each([
  [false, { treeshake: false }],
  [true, { external: /node_modules/ }],
  [true, { external: (id) => id !== 'kit' && !/^[./]/.test(id) }],
  [true, { output: { manualChunks: (id) => (id.includes('node_modules') ? 'vendor' : null) } }],
  [true, { output: { preserveModules: true } }],
  [true, { before: [alias({ entries: { '@kit': 'kit' } })] }]
])('skips: %s with %j', async (skips, more) => {
  plant({ ...kit(), 'main.js': more.before ? USES_A.replace('kit', '@kit') : USES_A });
  expect(await skipsSpare(ON, more)).toBe(skips);
});

test("Rollup's `moduleSideEffects` speaks for a package that does not", async () => {
  plant({ ...kit({}, { sideEffects: undefined }), 'main.js': USES_A });
  expect(await skipsSpare(ON, { treeshake: { moduleSideEffects: false } })).toBe(true);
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

test("the project's own files are loaded", async () => {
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
  expect(await skipsSpare({ ...ON, tsconfig: true }, { after: [typescript, commonjs()] })).toBe(false);
});

test('getPackageInfoForId answers for every file', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const plugin = nodeResolve(ON);
  const names = [];
  await buildBarrels(plugin, {
    after: [
      {
        moduleParsed: ({ id }) =>
          void (id[0] === '\0' || names.push(plugin.getPackageInfoForId(id)?.packageJson.name))
      }
    ]
  });
  expect(names.sort()).toEqual(['kit', 'kit', 'kit', 'kit', undefined]);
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

  test.each(['kit/base.js', 'base'])('runs in the same order, entered as %s', async (specifier) => {
    plant(files(specifier));
    expect(await skipsSpare(ON, { before: [alias({ entries: { base: 'kit/base.js' } })] })).toBe(true);
  });

  test('is warned of as with the option off', async () => {
    plant({ ...kit({ 'spare.js': "import './index.js'; export const spare = 1;" }), 'main.js': USES_A });
    const { warnings } = await buildBarrels(ON);
    expect([warnings, warnings.length]).toEqual([(await buildBarrels({})).warnings, 1]);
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

describe('a skipped file that is first to reach a kept one', () => {
  const components = {
    name: 'components',
    transform: (code, id) => (/\.(vue|svelte)$/.test(id) ? /">(.*)<\/script>/s.exec(code)[1] : null)
  };
  const USES_B = "import { b } from './b.js'; export const spare =";

  test.each([
    [true, 'spare.js', `${USES_B} b;`],
    [true, 'spare.js', "import { b } from '@kit/b.js'; export const spare = b;"],
    [true, 'spare.mjs', `${USES_B} () => import('./a.js');`],
    [false, 'spare.js', "exports.spare = require('./b.js').b;"],
    [false, 'spare.js', `${USES_B} import.meta.url;`],
    [false, 'spare.js', `${USES_B} await import('./a.js');`],
    [false, 'spare.js', `${USES_B} (name) => import(name);`],
    [false, 'spare.js', "import { b } from './b.js' with { kind: 'b' }; export const spare = b;"],
    [false, 'spare.svelte', `<script context="module">${USES_B} b;</script><p>it's</p>`],
    [false, 'spare.ts', `${USES_B} 1 as typeof b;`]
  ])('skips: %s for %s with `%s`', async (skips, file, code) => {
    const at = plant({
      ...kit({
        'index.js': `export { spare } from './${file}'; export { a } from './a.js'; export { b } from './b.js';`,
        [file]: code
      }),
      'main.js': "import { a, b } from 'kit'; console.log(a, b);"
    });
    const before = [alias({ entries: { '@kit': at('node_modules/kit') } })];
    expect(await skipsSpare(ON, { before, after: [components, typescript, commonjs()] })).toBe(skips);
  });

  test('may stand at the end of a chain of 1,000', async () => {
    const chain = Array.from({ length: 1000 }, (_, at) => [
      `${at}.js`,
      `import './${at < 999 ? at + 1 : 'b'}.js';`
    ]);
    plant({
      ...kit({ ...Object.fromEntries(chain), 'index.js': `import './0.js'; ${BARREL}` }),
      'main.js': "import { a, b } from 'kit'; console.log(a, b);"
    });
    const { code, loaded } = await buildBarrels(ON);
    expect([code, loaded.length]).toEqual([expect.stringMatching(/const b.*const a/s), 4]);
  });
});

test('a star may come before a name from CommonJS', async () => {
  plant({
    ...kit({
      'index.js': "export * from './spare.js'; export * from './a.js';",
      'a.js': "export { a } from 'old';"
    }),
    'node_modules/old/index.js': "exports.a = 'a';",
    'main.js': USES_A
  });
  expect(await skipsSpare()).toBe(true);
});

test.each(['export @dec class a {}', 'export const z = function ()\n{}, a = dec;'])(
  'a barrel with a star runs for an export that the lexer misses: %j',
  async (own) => {
    const barrel = `export * from './b.js'; import { spare as dec } from './spare.js';\n${own}`;
    plant({ ...kit({ 'index.js': barrel }), 'main.js': USES_A });
    const [whole, lazy] = [await buildBarrels({}), await buildBarrels(ON)];
    expect([lazy.error, lazy.code]).toEqual([undefined, whole.code]);
  }
);

test('an outline passes a name on, so that two stars may lead to it', async () => {
  plant({
    ...kit({
      'index.js': "export * from './a.js'; export * from './spare.js'; export * from './again.js';",
      'again.js': "export { spare, spare as 'a-b' } from './spare.js';"
    }),
    'package.json': { sideEffects: false },
    'ui.js': "export { a } from 'kit'; export { unused } from './unused.js';",
    'unused.js': "import { spare, 'a-b' as other } from 'kit'; export const unused = spare + other;",
    'main.js': "import { a } from './ui.js'; console.log(a);"
  });
  expect(await skipsSpare()).toBe(true);
});
