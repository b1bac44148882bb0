// Node running the source is the oracle for when a `require()` of an external runs, and for what it gives.
import { spawnSync } from 'node:child_process';
import commonjs from '@rollup/plugin-commonjs';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { typescript } from '../support/compilers.js';
import { build } from '../support/rollup.js';
import { oneOf, samples } from '../support/seeded.js';
import { installed, plant, under } from '../support/tree.js';

/** Where a call can stand. `later` takes a function that runs once the library has loaded. */
const PLACES = {
  plain: 'show(CALL);',
  function: 'later(function () { show(CALL); });',
  bound: 'later(function () { show(CALL); }.bind(null));',
  called: '(function () { if (!globalThis.never) return; show(CALL); })();',
  return: 'if (!globalThis.never) return; show(CALL);',
  await: '(async () => { await new Promise((resolve) => later(resolve)); show(CALL); })();',
  generator: 'const steps = (function* () { show(CALL); })(); later(() => steps.next());',
  branch: 'if (globalThis.never) show(CALL);',
  logical: 'globalThis.never && show(CALL);',
  chain: 'globalThis.never?.(CALL);',
  loop: 'for (const item of globalThis.never ?? []) show(CALL);',
  default: 'const { given = CALL } = { given: 1 }; show(given);',
  parameter: 'later((given = CALL) => show(given));',
  field: 'class Late { field = CALL; } later(() => show(new Late().field));',
  getter: 'const object = { get field() { return CALL; } }; later(() => show(object.field));',
  case: 'switch (globalThis.never) { case 1: show(CALL); }',
  try: "try { show(CALL); } catch { show('failed'); }",
  throw: "later(() => {\n  if (globalThis.never) throw new Error('no')\n  CALL.a\n  show(CALL)\n})",
  statement: 'later(() => {\n  if (globalThis.never) return false\n  CALL\n})',
  new: 'later(() => show(new (CALL.Own ?? Object)()));',
  shadows: 'later((process, module, createRequire, Error) => show(CALL));',
  declares: 'function process() {} var createRequire = process; later(() => show(CALL, createRequire));',
  file: "later(() => require('./inner.cjs'));"
};
const TARGETS = [
  'script',
  'script/sub',
  'script/sub.js',
  'script/',
  'script/package.json',
  'esm',
  'dual',
  'buffer/'
];

const loads = (name) => `note('${name} loads');`;
const PACKAGES = {
  ...installed(
    'script',
    {},
    { 'index.js': `${loads('script')} exports.a = 1;`, 'sub.js': `${loads('sub')} exports.b = 1;` }
  ),
  ...installed('buffer', {}, { 'index.js': `${loads('buffer')} exports.own = 1;` }),
  ...installed(
    'esm',
    { type: 'module' },
    { 'index.js': `${loads('esm')} export const a = 1; export default 2;` }
  ),
  ...installed(
    'dual',
    { exports: { import: './a.mjs', require: './a.cjs' } },
    { 'a.mjs': 'export const b = 1;', 'a.cjs': `${loads('dual')} exports.a = 1;` }
  )
};
const NAMES = ['script', 'buffer', 'esm', 'dual'];

const RUNNER = `const [notes, tasks] = [[], []];
globalThis.note = (text) => notes.push(text);
globalThis.show = (value) => note(JSON.stringify({ ...value, __esModule: undefined }));
globalThis.later = (task) => tasks.push(task);
${JSON.stringify(TARGETS)}.forEach((id, at) => Object.defineProperty(globalThis, 'G' + at, { get: () => require(id) }));
import(process.argv[2]).then(async () => {
  const atLoad = notes.splice(0).sort();
  for (const task of tasks) await task();
  await 0;
  console.log(JSON.stringify([atLoad, notes]));
});`;
const run = (file) => {
  const { stdout, stderr } = spawnSync(process.execPath, ['run.cjs', file], { encoding: 'utf8' });
  return stdout || /^\w*Error.*/m.exec(stderr)?.[0];
};

const projects = fc.record({
  uses: fc.array(fc.record({ place: oneOf(...Object.keys(PLACES), 'plain'), target: oneOf(...TARGETS) }), {
    minLength: 1,
    maxLength: 3
  }),
  isTypeScript: fc.boolean(),
  strictRequires: oneOf(true, 'auto', false, ['**/use0.*']),
  hasBanner: fc.boolean(),
  preserveModules: fc.boolean(),
  hasPaths: fc.boolean(),
  hasLaterTransform: fc.boolean(),
  isMinified: fc.boolean()
});

const reprint = {
  transform: (code, id) => (id.startsWith('\0') ? null : transformSync(code, { minify: true }).code)
};
const minify = {
  renderChunk: (code, _chunk, { format }) =>
    transformSync(code, { minify: true, ...(format === 'es' && { format: 'esm' }) }).code
};

function sourcesOf({ uses }, ending, rename) {
  const files = uses.flatMap(({ place, target }, at) => {
    const call = `require('${rename(target)}')`;
    const typed = ending === 'ts' ? 'const typed: number = 1;' : '';
    return [
      [
        `use${at}.${ending}`,
        `${typed} exports.at = ${at}; ${PLACES[place].replaceAll('CALL', call).replace('inner', `inner${at}`)}`
      ],
      [`inner${at}.cjs`, `show(${call});`]
    ];
  });
  return {
    ...Object.fromEntries(files),
    'main.mjs': uses.map((_, at) => `import './use${at}.${ending}';`).join('')
  };
}

test.each([
  ['es', 'node'],
  ['cjs', 'node'],
  ['iife', 'node'],
  ['es', undefined],
  ['cjs', undefined]
])(
  '%s output on platform %s does what the source does, or without a platform its author is told',
  async (format, platform) => {
    for (const project of samples(projects, 14)) {
      const { isTypeScript, strictRequires, hasBanner, preserveModules, uses } = project;
      // Without wrappers, the commonjs plugin itself runs a bundled file early.
      if (strictRequires !== true && strictRequires !== 'auto' && uses.some(({ place }) => place === 'file'))
        continue;
      const paths = project.hasPaths && format !== 'iife' ? { script: 'script/sub.js' } : {};
      const at = plant({
        ...PACKAGES,
        'package.json': { dependencies: Object.fromEntries(NAMES.map((name) => [name, '1'])) },
        'run.cjs': RUNNER,
        ...under(
          'plain',
          sourcesOf(project, 'cjs', (target) => paths[target] ?? target)
        ),
        ...under('src', sourcesOf(project, isTypeScript ? 'ts' : 'cjs', String))
      });
      const { chunks, error, infos } = await build(
        [
          nodeResolve({ externals: true, platform }),
          typescript,
          commonjs({ strictRequires, extensions: ['.js', '.ts'] }),
          project.hasLaterTransform && reprint,
          project.isMinified && minify
        ],
        {
          input: 'src/main.mjs',
          output: {
            format,
            paths,
            preserveModules: preserveModules && format !== 'iife',
            entryFileNames: `[name].${format === 'es' ? 'mjs' : 'cjs'}`,
            globals: (id) => `G${TARGETS.indexOf(id)}`,
            banner:
              hasBanner && format === 'es'
                ? "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);"
                : ''
          }
        }
      );
      const title = JSON.stringify(project);
      expect(error, title).toBeUndefined();
      at.write(under('dist', Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]))));
      const wanted = run('./plain/main.mjs');
      expect(wanted).toMatch(/^\[/);
      if (platform === 'node') expect(infos, title).toEqual([]);
      if (infos.length === 0)
        expect(run(`./dist/main.${format === 'es' ? 'mjs' : 'cjs'}`), title).toBe(wanted);
    }
  }
);
