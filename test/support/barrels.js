import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from './rollup.js';
import { write } from './tree.js';

export const BARREL_CASES = JSON.parse(
  fs.readFileSync(new URL('../../fixtures/barrels.json', import.meta.url))
);

/** Notes the files that are transformed. A module graph would not show those that commonjs loads on the side. */
export const counter = (loaded) => ({
  name: 'counter',
  transform: (_code, id) => void (id.includes('\0') || loaded.push(path.relative('', id)))
});

export function run(chunks) {
  const folder = fs.mkdtempSync('out-');
  write(folder, {
    'package.json': { type: 'module' },
    ...Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]))
  });
  return String(execFileSync(process.execPath, [path.join(folder, chunks[0].fileName)]));
}

/** Builds main.js. `loaded` and `kept` are files of the tree. */
export async function buildBarrels(options, { before = [], after = [], ...rollupOptions } = {}) {
  const loaded = [];
  const plugin = options.resolveId ? options : nodeResolve(options);
  const result = await build([...before, plugin, ...after, counter(loaded)], {
    input: 'main.js',
    ...rollupOptions
  });
  const ids = result.chunks?.flatMap(({ modules }) =>
    Object.keys(modules).filter((id) => modules[id].renderedLength > 0)
  );
  return { ...result, loaded, kept: ids?.map((id) => id.replace(process.cwd() + path.sep, '')).sort() };
}
