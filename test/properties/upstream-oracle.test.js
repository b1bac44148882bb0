import path from 'node:path';
import fc from 'fast-check';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { ask } from '../support/rollup.js';
import { oneOf, samples, some } from '../support/seeded.js';
import { link, plant, removeTrees, under } from '../support/tree.js';

const FILES = [
  'index.js',
  'index.mjs',
  'a.js',
  'a.mjs',
  'a.json',
  'a.ts',
  'b.js',
  'lib.js',
  'lib/index.js',
  'lib/a.js',
  'es/index.js'
];
const entry = oneOf('a.js', './a', 'b.js', 'lib', './lib/', 'es/index.js', 'gone.js', '.', '');
const target = oneOf('./a.js', './b.js', './lib/a.js', './es/index.js', './gone.js', null);
const conditional = fc.oneof(
  target,
  some({
    browser: target,
    module: target,
    require: target,
    node: target,
    development: target,
    default: target
  })
);

const manifest = some({
  main: entry,
  module: entry,
  browser: fc.oneof(
    entry,
    some({
      './a.js': oneOf('./b.js', false),
      './lib/index.js': oneOf('./b.js'),
      events: oneOf(false, './b.js'),
      other: oneOf(false, 'dep')
    })
  ),
  exports: fc.oneof(
    fc.constant(undefined),
    conditional,
    some({ '.': conditional, './a': conditional, './*': oneOf('./*', './*.js'), './lib/': oneOf('./lib/') })
  ),
  imports: some({ '#a': conditional, '#other': oneOf('other') }),
  sideEffects: oneOf(true, false, [], ['a.js'], ['./lib/*'], ['*.{mjs,json}'], ['./es/**'])
});

const packages = fc.record({
  files: fc.subarray(FILES, { minLength: 3 }),
  manifest: fc.option(manifest, { freq: 12 }),
  marker: oneOf(undefined, undefined, { type: 'module' }, { sideEffects: false, main: '../b.js' })
});

const worlds = fc.record({
  app: packages,
  dep: packages,
  other: packages,
  nested: fc.option(packages, { freq: 2 }),
  vendored: fc.option(packages, { freq: 2 }),
  isLinked: fc.boolean(),
  preserveSymlinks: oneOf(false, false, true),
  options: some({
    browser: fc.boolean(),
    mainFields: oneOf(['main'], ['module'], ['main', 'module'], ['module', 'browser', 'main']),
    extensions: oneOf(['.js'], ['.json', '.js', '.mjs'], ['.js', '.ts']),
    exportConditions: oneOf(['node'], ['development']),
    dedupe: oneOf(['dep'], []),
    preferBuiltins: fc.boolean(),
    moduleDirectories: oneOf(['vendor', 'node_modules'], ['node_modules']),
    modulePaths: oneOf(['<root>/vendor'], []),
    resolveOnly: oneOf([], [], ['dep'], [/^o/]),
    jail: oneOf('<root>', '<root>', '<root>/node_modules'),
    ignoreSideEffectsForRoot: fc.boolean(),
    allowExportsFolderMapping: fc.boolean()
  })
});

const IMPORTERS = ['main.js', 'main.ts', 'node_modules/other/main.js'];
const SPECIFIERS = [
  './a',
  './a.js',
  './lib',
  './lib/',
  './es',
  '.',
  './a?x',
  'dep',
  'dep/a',
  'dep/a.js',
  'dep/lib',
  'dep/lib/a',
  'dep/lib/a.js',
  'dep/es',
  'other',
  'events',
  'node:fs',
  '#a',
  '#other'
];

function filesOf(name, { files, manifest, marker }) {
  return {
    ...Object.fromEntries([...files, 'main.js', 'main.ts'].map((file) => [file, ''])),
    ...(manifest && { 'package.json': { name, ...manifest } }),
    ...(marker && { 'es/package.json': marker })
  };
}

function plantWorld({ app, dep, other, nested, vendored, isLinked }) {
  return plant({
    ...filesOf('app', { ...app, manifest: app.manifest ?? {} }),
    ...under(isLinked ? 'packages/dep' : 'node_modules/dep', filesOf('dep', dep)),
    ...(isLinked && { 'node_modules/dep': link('../packages/dep') }),
    ...under('node_modules/other', filesOf('other', other)),
    ...(nested && under('node_modules/other/node_modules/dep', filesOf('dep', nested))),
    ...(vendored && under('vendor/dep', filesOf('dep', vendored)))
  });
}

const fails = ({ result }) => /^(unresolved$|throws$|absent:)/.test(result);

/** The rows of "Corrections" in docs/migrating.md, each as narrow as the inputs allow. */
function correctionFor({ world, question: { specifier, importer }, theirs, ours, trace }) {
  const failed = fails(theirs);
  const own = importer.includes('other') ? world.other : world.app;
  const isSelf = specifier === 'other' && own === world.other && own.manifest?.exports;
  const isOwn = specifier.startsWith('#') || isSelf;
  if (failed && fails(ours)) return 'none';

  if (theirs.result === ours.result && theirs.sideEffects && !ours.sideEffects) {
    const hasEmptyList = Object.values(world).some((part) => part?.manifest?.sideEffects?.length === 0);
    if (isOwn || hasEmptyList) return 'sideEffects';
  }
  if (importer.endsWith('.ts') && /\.ts$/.test(ours.result) && (failed || specifier === './a.js'))
    return 'TypeScript';
  if (/field: .*\n(no file .*\n)+took the "\w+" field/.test(trace)) return 'entry fields';
  // A nearer copy has no manifest or lacks the file, so `exports` are not where upstream looks for them.
  const copies = [world.dep, world.vendored, world.nested].filter(Boolean);
  const hasMixedCopies = new Set(copies.map(({ manifest }) => Boolean(manifest?.exports))).size > 1;
  if (specifier.startsWith('dep') && hasMixedCopies) return 'packages';
  if (failed && trace.includes('key "./lib/"')) return 'entry fields';
  // As in Node, a folder key that is switched off does not hide a pattern.
  if (failed && world.options.allowExportsFolderMapping === false && trace.includes('key "./*"'))
    return 'Node';
  // Upstream takes the flag from a nearer copy that lacks the file.
  const hasNoManifest = [world.dep, world.other, world.vendored, world.nested].some(
    (copy) => copy && !copy.manifest
  );
  if (theirs.result === ours.result && ours.sideEffects && !specifier.startsWith('.') && hasNoManifest)
    return 'sideEffects';
  if (world.options.resolveOnly?.length > 0) {
    if (theirs.result === `external:${specifier}` && isOwn) return 'resolveOnly';
  }
  if (trace.includes('took the "browser" key')) {
    const [, key] = /took the "browser" key "([^"]*)"/.exec(trace);
    // Upstream applies a map only to importers that it has resolved itself.
    const isImporterUnseen =
      world.options.resolveOnly?.length > 0 || world.options.jail?.endsWith('node_modules');
    const isKeyOffDisk =
      new RegExp(`no file \\S*${key.slice(1)}\\b`).test(trace) ||
      (key === './lib/index.js' && !/found \S*lib\/index\.js/.test(trace));
    // Where a target is missing, upstream leaves the import to Rollup, which knows other extensions.
    if (specifier.startsWith('./a') && /key.*\nno file/.test(trace)) return 'browser field';
    const isDedupedTarget = key === 'other' && world.options.dedupe?.length > 0;
    if (failed || specifier[0] === '#' || isImporterUnseen || isKeyOffDisk || isDedupedTarget)
      return 'browser field';
  }
  const passedJailedCopy =
    /^(skipped|found) \S*(vendor|packages)\//m.test(trace) || (failed && world.isLinked);
  if (world.options.jail?.endsWith('node_modules') && passedJailedCopy) return 'jail';
  if (ours.result === 'throws' && trace.includes('OUTSIDE_JAIL')) return 'jail';
  // Upstream forgets the jail when `mainFields` lacks "main".
  if (trace.includes('OUTSIDE_JAIL') && world.options.mainFields?.includes('main') === false) return 'jail';
  return undefined;
}

test('every difference from upstream is a listed correction', async () => {
  const questions = IMPORTERS.flatMap((importer) =>
    SPECIFIERS.map((specifier, index) => ({
      specifier,
      importer,
      isRequire: (index + importer.length) % 3 === 0
    }))
  );
  const unexplained = [];
  let agreed = 0;
  const all = samples(worlds, 80);
  for (const world of all) {
    const at = plantWorld(world);
    const options = { ...world.options };
    if (options.jail) options.jail = options.jail.replace('<root>', at());
    if (options.modulePaths)
      options.modulePaths = options.modulePaths.map((folder) => folder.replace('<root>', at()));
    const { preserveSymlinks } = world;
    const theirAnswers = await ask(upstream(options), questions, { preserveSymlinks });
    const ourAnswers = await ask(nodeResolve(options), questions, { preserveSymlinks });
    const tracer = createResolver({ ...options, preserveSymlinks });
    questions.forEach((question, index) => {
      // A trace takes no shortcut and uses no remembered answer.
      const {
        kind,
        path: file,
        suffix,
        steps
      } = tracer.explain(question.specifier, path.resolve(question.importer), question);
      if (kind === 'file') expect(steps.at(-1)).toBe(`chose ${file}${suffix}`);
      const [theirs, ours] = [theirAnswers[index], ourAnswers[index]];
      const isSame = theirs.result === ours.result && theirs.sideEffects === ours.sideEffects;
      const gainsWarning = isSame && !fails(theirs) && ours.warnings.length > theirs.warnings.length;
      if (isSame && !gainsWarning) return agreed++;
      const trace = steps.join('\n');
      if (gainsWarning || !correctionFor({ world, question, theirs, ours, trace })) {
        const { warnings, ...brief } = ours;
        unexplained.push({
          question,
          theirs: theirs.result,
          ours: brief,
          warnings: warnings.length,
          trace: at.strip(trace),
          options,
          world: all.indexOf(world)
        });
      }
    });
    process.chdir('..');
    removeTrees();
  }
  expect(unexplained.slice(0, 3)).toEqual([]);
  expect(agreed / (all.length * questions.length)).toBeGreaterThan(0.85);
});
