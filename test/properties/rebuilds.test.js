import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { watch } from 'rollup';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { oneOf, samples, some, SHARE } from '../support/seeded.js';
import { link, plant } from '../support/tree.js';

const PACKAGES = ['node_modules/dep', 'src/lib/node_modules/dep', 'packages/dep'];
const OWN = ['src/a.js', 'src/a.mjs', 'src/a/index.js', 'src/b.js', 'src/lib/c.js', 'src/lib/c/index.js'];
const MODULES = [...OWN, ...PACKAGES.flatMap((folder) => [`${folder}/index.js`, `${folder}/alt.js`])];

const module = fc.record({
  file: oneOf(...MODULES),
  imports: fc.subarray(['dep', 'dep/alt', '#x', '@/b'], { maxLength: 1 }),
  isModule: fc.boolean()
});
// No target lies below another manifest: Rollup gives a file with two flags the one that reaches it first, a race.
const ownManifest = some({
  sideEffects: oneOf(false, true, ['**/a.*']),
  imports: oneOf({ '#x': './src/b.js' }, { '#x': './src/a.js' }, { '#x': 'dep' }),
  browser: oneOf({ './src/b.js': false }, { dep: './src/b.js' })
});
const packageManifest = some({
  main: oneOf('alt.js', 'index.js'),
  exports: oneOf('./alt.js', { '.': './index.js', './alt': './alt.js' }),
  browser: oneOf('alt.js', { './index.js': './alt.js' }),
  sideEffects: oneOf(false, true, ['alt.js'])
});
const edit = fc.oneof(
  { weight: 4, arbitrary: module },
  {
    weight: 2,
    arbitrary: fc.record({ file: oneOf('package.json', 'src/lib/package.json'), json: ownManifest })
  },
  {
    weight: 3,
    arbitrary: fc.record({
      file: oneOf(...PACKAGES.map((folder) => `${folder}/package.json`)),
      json: packageManifest
    })
  },
  fc.record({
    file: oneOf('tsconfig.json'),
    json: oneOf('./src/*', './src/lib/*', './src/a').map((target) => ({
      compilerOptions: { paths: { '@/*': [target] } }
    }))
  }),
  fc.record({
    remove: oneOf('src/a.mjs', 'src/a', 'src/lib/package.json', 'src/lib/node_modules', 'node_modules/dep')
  }),
  fc.record({ replace: oneOf('node_modules/dep', 'src/lib/node_modules/dep') })
);
const projects = fc.record({
  options: some({
    browser: oneOf(true),
    modulesOnly: oneOf(true),
    tsconfig: oneOf(true),
    dedupe: oneOf(['dep'])
  }),
  start: fc.array(edit, { minLength: 4, maxLength: 8 }),
  steps: fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 10, maxLength: 10 })
});

const logs = (text) => `console.log('${text}');`;
const START = {
  ...Object.fromEntries(
    MODULES.filter((file) => !file.includes('lib/node')).map((file) => [file, `${logs(file)} export {};`])
  ),
  'package.json': { imports: { '#x': './src/b.js' } },
  'src/main.js': "export * from './tick.js';",
  'src/uses.js':
    "import './a'; import './b.js'; import 'dep'; import '#x'; import '@/b'; export const a = 1;",
  'src/lib/uses.js': "import './c'; import 'dep'; import 'dep/alt'; export const b = 1;"
};

let edits = 0;
function apply(at, { file, json, imports, isModule, remove, replace }) {
  if (file === undefined) {
    fs.rmSync(at(remove ?? replace), { recursive: true, force: true });
    if (replace) at.write({ [replace]: link(path.relative(path.dirname(replace), 'packages/dep')) });
  } else {
    const code = logs(`${file} ${edits++}`);
    at.write({
      [file]:
        json ??
        (isModule ? `${imports.map((name) => `import '${name}';`).join('')} ${code} export {};` : code)
    });
  }
}

/** It also keeps the two importers in the bundle, whatever their flag. */
const tick = (at, step) =>
  at.write({
    'src/tick.js': `import { a } from './uses.js'; import { b } from './lib/uses.js'; export const tick${step} = [a, b];`
  });

/** Gives a function that edits one module, and gives the result of the first build to have seen that. */
function startWatching(at, options) {
  let [step, latest] = [undefined, {}];
  const recorder = {
    buildStart: () => void (latest = { step }),
    generateBundle: (_options, bundle) => void (latest.code = bundle['main.js'].code)
  };
  const watcher = watch({
    input: 'src/main.js',
    plugins: [nodeResolve(options), recorder],
    output: { dir: 'out' },
    onLog() {}
  });
  watcher.on('event', ({ code, result }) => {
    if (code === 'ERROR' || code === 'BUNDLE_END') latest.isOver = true;
    result?.close();
  });
  async function rebuild(next) {
    step = next;
    // The watcher does not say when it has taken up a file, so the edit is repeated.
    await expect
      .poll(() => (latest.step === next ? latest.isOver : tick(at, next)), { timeout: 20_000, interval: 15 })
      .toBe(true);
    return latest.code;
  }
  return { rebuild, close: () => watcher.close() };
}

test('after random edits, a watched or a cached build equals a fresh one', async () => {
  const bundles = new Set();
  for (const project of samples(projects, 25)) {
    const { options, start, steps } = project;
    const at = plant(START);
    for (const change of start) apply(at, change);
    tick(at, 0);
    const watcher = startWatching(at, options);
    const reused = nodeResolve(options);
    let cache;
    try {
      for (const [step, changes] of [[], ...steps].entries()) {
        for (const change of changes) apply(at, change);
        tick(at, step);
        const fresh = (await build([nodeResolve(options)])).code;
        const cached = await build([step % 2 ? reused : nodeResolve(options)], { cache });
        cache = JSON.parse(JSON.stringify(cached.cache ?? cache ?? null)) ?? undefined;
        const results = { cached: cached.code, watched: await watcher.rebuild(step) };
        expect(results, JSON.stringify({ step, ...project })).toEqual({ cached: fresh, watched: fresh });
        bundles.add(fresh?.replace(/tick\d+/g, ''));
      }
    } finally {
      await watcher.close();
    }
  }
  expect(bundles.size).toBeGreaterThan(80 * SHARE);
});
