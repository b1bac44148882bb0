import vm from 'node:vm';
import commonjs from '@rollup/plugin-commonjs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildBarrels } from '../support/barrels.js';
import { oneOf, samples } from '../support/seeded.js';
import { plant, removeTrees } from '../support/tree.js';

const LEAVES = 7;
const leaf = fc.nat(LEAVES - 1);
const route = oneOf('outer', 'outer', 'outer', 'inner', 'file');

const projects = fc.record({
  folder: oneOf('node_modules/kit', 'node_modules/kit', 'kit'),
  sideEffects: oneOf(false, false, false, ['./m1.js', './m4.js']),
  isNamed: fc.boolean(),
  hasCommonjs: fc.boolean(),
  preserveModules: oneOf(false, false, true),
  leaves: fc.array(
    fc.record({
      // Mostly an earlier module, so that many projects have no cycle.
      uses: fc.array(
        fc.record({
          leaf,
          isAny: oneOf(true, false, false, false),
          route: oneOf('file', 'file', 'file', 'inner', 'outer'),
          isEager: fc.boolean()
        }),
        { maxLength: 2 }
      ),
      effect: oneOf('', '', '', '', '', 'plain', 'plain', 'listed'),
      declaration: oneOf('const', 'var'),
      isInner: fc.boolean(),
      passedBy: oneOf('name', 'name', 'star', 'star', 'import', 'default'),
      place: fc.nat(9)
    }),
    { minLength: LEAVES, maxLength: LEAVES }
  ),
  innerBy: oneOf('star', 'name', 'import'),
  ownCode: oneOf('', '', "export const version = '1';", "log('barrel');", "import 'plain';", "'use client';"),
  importers: fc.array(
    fc.array(
      fc.record({ leaf, route, form: oneOf('name', 'name', 'name', 'namespace', 'escape', 'unused') }),
      { minLength: 1, maxLength: 2 }
    ),
    { minLength: 1, maxLength: 3 }
  )
});

function passOn(by, names, source) {
  if (by === 'star') return `export * from '${source}';`;
  if (by === 'default') return `export { default as ${names} } from '${source}';`;
  return by === 'name'
    ? `export { ${names} } from '${source}';`
    : `import { ${names} } from '${source}'; export { ${names} };`;
}

function treeOf({ folder, sideEffects, leaves, innerBy, ownCode, importers }) {
  const fileOf = (index, way) =>
    ({ outer: 'index.js', inner: leaves[index].isInner ? 'inner.js' : 'index.js' })[way] ?? `m${index}.js`;
  const ordered = leaves.map((module, index) => ({ ...module, index })).sort((a, b) => a.place - b.place);
  const lines = (isInner) =>
    ordered
      .filter((module) => module.isInner === isInner)
      .map(({ index, passedBy }) => passOn(passedBy, `v${index}`, `./m${index}.js`));
  const innerNames = ordered.filter(({ isInner }) => isInner).map(({ index }) => `v${index}`);
  const modules = leaves.map(({ uses, effect, declaration }, index) => {
    const used = uses
      .map((use) => (use.isAny ? use : { ...use, leaf: use.leaf % (index || 1), route: 'file' }))
      .filter((use) => use.leaf !== index);
    const code = [
      effect && `import '${effect === 'plain' ? 'plain' : `theme/${index % 2}.js`}';`,
      ...used.map((use, at) => `import { v${use.leaf} as u${at} } from './${fileOf(use.leaf, use.route)}';`),
      `log('m${index}');`,
      `export ${declaration} v${index} = ['v${index}', ${used.map(({ isEager }, at) => (isEager ? `u${at}` : `() => u${at}`))}];`,
      `export { v${index} as default };`
    ];
    return [`${folder}/m${index}.js`, code.join('\n')];
  });
  const apps = importers.map((imports, index) => {
    const code = imports.map(({ leaf: used, route: way, form }, at) => {
      const source = `${folder === 'kit' ? './' : ''}kit/${fileOf(used, way)}`;
      if (form === 'unused') return `import { v${used} as n${at} } from '${source}';`;
      if (form === 'name') return `import { v${used} as n${at} } from '${source}'; log(n${at});`;
      return `import * as n${at} from '${source}'; log(${form === 'escape' ? `Object.keys(n${at}).sort()` : `n${at}.v${used}`});`;
    });
    return [`app${index}.js`, code.join('\n')];
  });
  return {
    ...Object.fromEntries([...modules, ...apps]),
    'main.js': apps.map(([file]) => `import './${file}';`).join('\n'),
    [`${folder}/package.json`]: { name: 'kit', sideEffects },
    [`${folder}/index.js`]: [ownCode, ...lines(false), passOn(innerBy, innerNames, './inner.js')].join('\n'),
    [`${folder}/inner.js`]: [...lines(true), 'export {};'].join('\n'),
    'node_modules/plain/index.js': "log('plain'); export {};",
    'node_modules/theme/package.json': { sideEffects: ['*.js'] },
    'node_modules/theme/0.js': "log('theme 0'); export {};",
    'node_modules/theme/1.js': "log('theme 1'); export {};"
  };
}

/** What a bundle logs, or undefined if it throws. */
function logsOf({ code }) {
  const logs = [];
  try {
    vm.runInNewContext(code, { log: (value) => logs.push(JSON.stringify(value) ?? 'undefined') });
    return logs;
  } catch {
    return undefined;
  }
}

test('with lazyBarrels, a random project keeps the same modules and computes the same', async () => {
  let [narrowed, ranWithCycle] = [0, 0];
  for (const project of samples(projects, 400)) {
    const { hasCommonjs, isNamed, preserveModules } = project;
    const tree = treeOf(project);
    plant(tree);
    const buildWith = (options) =>
      buildBarrels(options, { after: hasCommonjs ? [commonjs()] : [], output: { preserveModules } });
    const whole = await buildWith({});
    const lazy = await buildWith({
      lazyBarrels: true,
      ...(isNamed && { packages: { kit: { lazyBarrels: true } } })
    });
    const expected = preserveModules ? undefined : logsOf(whole);
    const summaryOf = (result) => ({
      error: result.error?.message,
      kept: result.kept,
      files: result.chunks?.map(({ fileName }) => fileName).sort(),
      logs: expected && logsOf(result)?.sort(),
      // Files that their package lists keep their order.
      listed:
        expected && !isNamed && project.sideEffects && logsOf(result)?.filter((text) => /"m[14]"/.test(text)),
      themes: expected && logsOf(result)?.filter((text) => text.includes('theme')),
      warnings: result.warnings.filter(({ pluginCode }) => pluginCode)
    });
    expect(summaryOf(lazy), JSON.stringify({ ...tree, isNamed, hasCommonjs }, null, 1)).toEqual(
      summaryOf(whole)
    );
    if (lazy.loaded.length < whole.loaded.length) narrowed++;
    if (expected && whole.warnings.some(({ code }) => code === 'CIRCULAR_DEPENDENCY')) ranWithCycle++;
    process.chdir('..');
    removeTrees();
  }
  expect(Math.min(narrowed, ranWithCycle)).toBeGreaterThan(40);
});
