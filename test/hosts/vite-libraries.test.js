import { rolldown } from 'rolldown';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { aLibrary, checkLibrary } from '../support/libraries.js';
import { samples } from '../support/seeded.js';
import { installed, plantApp } from '../support/tree.js';
import { runNode } from './programs.js';
import { viteBuild, VITES } from './vite-support.js';

const fileOf = (format) => (format === 'es' ? 'main.mjs' : 'main.cjs');
const printed = async (format = 'es') => (await runNode([`dist/${fileOf(format)}`])).stdout.trim();

const WATCHER = installed(
  'watcher',
  { optionalDependencies: { native: '1' } },
  { 'index.js': "try { exports.mode = require('native'); } catch { exports.mode = 'polling'; }" }
);

/** Builds without an optional package, which is then installed. */
async function findsOptionalLater(build) {
  const at = plantApp({ ...WATCHER, 'src/main.js': "import { mode } from 'watcher'; console.log(mode);" });
  for (const format of ['es', 'cjs']) await build({ platform: 'node' }, format);
  expect([await printed('es'), await printed('cjs')]).toEqual(['polling', 'polling']);
  at.write(installed('native', {}, { 'index.js': "module.exports = 'native';" }));
  expect([await printed('es'), await printed('cjs')]).toEqual(['native', 'native']);
}

test('Rolldown looks for an optional package when the call runs', () =>
  findsOptionalLater(async (options, format) => {
    const bundle = await rolldown({ input: 'src/main.js', plugins: [nodeResolve(options)] });
    await bundle.write({ format, file: `dist/${fileOf(format)}` });
  }));

describe.each(VITES)('library mode in Vite $version', ({ vite }) => {
  async function build(options, format = 'es') {
    const logs = [];
    const lib = { entry: 'src/main.js', formats: [format], fileName: fileOf };
    await viteBuild(vite, [nodeResolve(options)], {
      logs,
      build: { lib, write: true, emptyOutDir: false, commonjsOptions: { include: [/./] } }
    });
    return logs;
  }

  test('an installed library does what Node does with its source, or its author is told', async () => {
    const libraries = samples(aLibrary, 20);
    let alike = 0;
    for (const library of libraries) alike += await checkLibrary(library, build);
    expect(alike / (2 * libraries.length)).toBeGreaterThan(0.7);
  });

  test('an optional package is looked for when the call runs', () => findsOptionalLater(build));

  test('what Vite makes of a query is bundled', async () => {
    plantApp({
      'package.json': { dependencies: { dep: '1' } },
      ...installed('dep', {}, { 'a.txt': 'words', 'a.css': 'a{top:0}' }),
      'src/main.js':
        "import text from 'dep/a.txt?raw'; import css from 'dep/a.css?inline'; console.log(text, css);"
    });
    expect((await build({ externals: true })).join()).not.toContain('publish');
    expect(await printed()).toBe('words a{top:0}');
  });

  test.each(['node', undefined])('names of built-ins can be external, with platform %s', async (platform) => {
    plantApp({
      'package.json': { dependencies: { events: '1' } },
      ...installed('events', {}),
      'src/main.js':
        "import events from 'events'; import fs from 'node:fs'; console.log(events.name, typeof fs.open);"
    });
    await build({ platform, externals: { include: ['node:fs'] } });
    expect(await printed()).toBe('EventEmitter function');
  });

  test("platform 'node' takes Node's branches and built-ins", async () => {
    plantApp({
      ...installed('iso', { exports: { browser: './b.js', node: './n.js' } }, ['b.js', 'n.js']),
      ...installed('old', { main: 'n.js', browser: 'b.js' }, ['b.js', 'n.js']),
      'src/main.js':
        "import a from 'iso'; import b from 'old'; import { sep } from 'path'; console.log(a, b, sep);"
    });
    await build({ platform: 'node' });
    expect(await printed()).toBe('iso/n.js old/n.js /');
  });

  test('`ssr.noExternal` wins over `externals`', async () => {
    plantApp({
      'package.json': { dependencies: { inside: '1', outside: '1' } },
      ...installed('inside', {}),
      ...installed('outside', {}),
      'src/main.js': "export { default as a } from 'inside'; export { default as b } from 'outside';"
    });
    const keeps = { name: 'keeps', config: () => ({ ssr: { noExternal: ['inside'] } }) };
    const code = await viteBuild(vite, [keeps, nodeResolve({ externals: true })], { ssr: true });
    expect(code).toContain('inside/index.js');
    expect(code).toContain('from "outside"');
  });
});
