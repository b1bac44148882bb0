import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { expect } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from './rollup.js';
import { installed, write } from './tree.js';

export const BARREL_CASES = JSON.parse(
  fs.readFileSync(new URL('../../fixtures/barrels.json', import.meta.url))
);

export const isOutline = (code) => code.includes('skippedByLazyBarrels');

/** Notes the files that are compiled in full. A module graph would not show those that commonjs loads on the side. */
export const counter = (loaded) => ({
  name: 'counter',
  transform: (code, id) => void (id.includes('\0') || isOutline(code) || loaded.push(path.relative('', id)))
});

export function run(chunks) {
  const folder = fs.mkdtempSync('out-');
  write(folder, {
    'package.json': { type: 'module' },
    ...Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]))
  });
  return String(
    execFileSync(process.execPath, [
      path.join(folder, (chunks.find(({ name }) => name === 'main') ?? chunks[0]).fileName)
    ])
  );
}

/** Builds main.js. `loaded` and `kept` are files of the tree, the latter in the bundle's order. */
export async function buildBarrels(options, { before = [], after = [], ...rollupOptions } = {}) {
  const loaded = [];
  const plugin = options.resolveId ? options : nodeResolve(options);
  const result = await build([...before, plugin, ...after, counter(loaded)], {
    input: 'main.js',
    ...rollupOptions
  });
  const ids = result.chunks?.flatMap(({ modules = {} }) =>
    Object.keys(modules).filter((id) => modules[id].renderedLength > 0)
  );
  return { ...result, loaded, kept: ids?.map((id) => id.replace(process.cwd() + path.sep, '')) };
}

export const BARREL =
  "export { a } from './a.js'; export { b } from './b.js'; export { spare } from './spare.js';";
export const USES_A = "import { a } from 'kit'; console.log(a);";

export const kit = (files = {}, manifest = {}) =>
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

/** Tells whether the spare module was skipped, and checks that nothing else differs from a build without the option. */
export async function skipsSpare(options = { lazyBarrels: true }, more = {}) {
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

/** A barrel of 40 icons, which is long enough to have twins. */
export function icons(lineOf = (name) => `export { ${name} } from './${name}.js';`, files = {}) {
  const names = Array.from({ length: 40 }, (_, at) => `i${at}`);
  const codeOf = (name) => `import { a } from './a.js'; export const ${name} = a + '${name}';`;
  return kit({
    'index.js': names.map(lineOf).join('\n'),
    ...Object.fromEntries(names.map((name) => [`${name}.js`, codeOf(name)])),
    ...files
  });
}
