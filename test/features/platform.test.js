import { execFileSync } from 'node:child_process';
import commonjs from '@rollup/plugin-commonjs';
import esbuild from 'esbuild';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { describe, expect, test } from 'vitest';
import { answerTo, build, evaluate } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const FILES = {
  ...installed('mapped', { exports: { node: './n.js', browser: './b.js', default: './d.js' } }, [
    'n.js',
    'b.js',
    'd.js'
  ]),
  ...installed('fields', { main: 'm.js', browser: 'b.js' }, ['m.js', 'b.js']),
  ...installed('events', {})
};

test.each([
  [{ platform: 'node' }, ['mapped/n.js', 'fields/m.js', 'external:events']],
  [
    { platform: 'node', exportConditions: ['custom'], preferBuiltins: false },
    ['mapped/n.js', 'fields/m.js', 'events/index.js']
  ],
  [{ platform: 'node', preferBuiltins: undefined }, ['mapped/n.js', 'fields/m.js', 'external:events']],
  [{ platform: 'browser' }, ['mapped/b.js', 'fields/b.js', 'events/index.js']],
  [
    { platform: 'browser', browser: false, preferBuiltins: true },
    ['mapped/d.js', 'fields/m.js', 'external:events']
  ],
  [{ platform: 'browser', mainFields: ['main'] }, ['mapped/b.js', 'fields/m.js', 'events/index.js']],
  [
    { platform: 'browser', packages: { mapped: { browser: false }, fields: {} } },
    ['mapped/d.js', 'fields/b.js', 'events/index.js']
  ]
])('%j gives %j, quietly', async (options, results) => {
  plantApp(FILES);
  for (const [index, specifier] of ['mapped', 'fields', 'events'].entries()) {
    const { result, warnings } = await answerTo(specifier, options);
    expect([result.replace('node_modules/', ''), warnings]).toEqual([results[index], []]);
  }
});

test.each([{ platform: 'node' }, { platform: 'browser' }, { platform: 'browser', mainFields: ['main'] }])(
  'createResolver with %j picks the files that esbuild does',
  async (options) => {
    const at = plantApp({ ...FILES, 'src/main.js': "import 'mapped'; import 'fields'; import 'events';" });
    const config = {
      entryPoints: ['src/main.js'],
      absWorkingDir: at(),
      bundle: true,
      write: false,
      metafile: true
    };
    const { imports } = (await esbuild.build({ ...config, ...options })).metafile.inputs['src/main.js'];
    const results = ['mapped', 'fields', 'events'].map((name) =>
      createResolver(options).resolve(name, 'src/main.js')
    );
    expect(results.map(({ id, path }) => id ?? at.strip(path))).toEqual(imports.map(({ path }) => path));
  }
);

test("'browser' follows a browser map beside the user's own `mainFields`, as esbuild does", async () => {
  const at = plantApp({
    'src/main.js': "export { default } from 'iso';",
    ...installed(
      'iso',
      { browser: { './impl.js': './impl-browser.js' } },
      {
        'index.js': "export { default } from './impl.js';",
        'impl.js': "export default 'node';",
        'impl-browser.js': "export default 'browser';"
      }
    )
  });
  const options = { platform: 'browser', mainFields: ['module', 'main'] };
  const config = { entryPoints: [at('src/main.js')], bundle: true, write: false, format: 'esm' };
  const [{ text }] = (await esbuild.build({ ...config, ...options })).outputFiles;
  for (const code of [text, (await build([nodeResolve(options)])).code])
    expect((await evaluate(code)).default).toBe('browser');
});

test("a built-in that is left in a browser's bundle is an accident, unless it was chosen", async () => {
  plantApp({ 'src/main.js': "import 'fs'; import 'node:path';" });
  const run = (more, options) =>
    build([nodeResolve({ platform: 'browser', unresolved: 'error', ...more })], options);
  expect((await run()).error.message).toMatch(/2 imports would.*fallback: \{ fs: false, path: false \}/s);
  for (const { error, infos } of [
    await run({}, { external: ['fs', 'node:path'] }),
    await run({ preferBuiltins: true })
  ])
    expect([error, infos]).toEqual([undefined, []]);
});

test('with `browser`, a chosen built-in gets no word, and a shadowed package no offer to keep it quietly', async () => {
  plantApp({ ...FILES, 'src/main.js': "import 'events';" });
  expect((await build([nodeResolve({ browser: true })], { external: ['events'] })).infos).toEqual([]);
  expect((await build([nodeResolve({ browser: true, preferBuiltins: true })])).infos).toEqual([]);
  const [{ message }] = (await build([nodeResolve({ browser: true })])).warnings;
  expect(message).toMatch(/No browser can load the built-in. Add `fallback: \{ events: 'events' \}`.$/);
});

test('a format for browsers that imports a built-in is told to name its platform', async () => {
  plantApp({ 'src/main.js': "import 'path';" });
  const fixesFor = async (format) =>
    (await build([nodeResolve()], { output: { format } })).infos.flatMap(({ meta }) => meta.fixes);
  expect([await fixesFor('iife'), await fixesFor('es')]).toEqual([
    [{ kind: 'option', name: 'platform', value: 'browser' }],
    []
  ]);
});

describe.each(['node', 'browser'])(
  'on %s, a require() of an optional package that is not installed',
  (platform) => {
    const files = {
      'src/main.js': "import dep from '../node_modules/dep/index.js'; console.log(dep.join());",
      ...installed(
        'dep',
        { optionalDependencies: { native: '1' }, peerDependenciesMeta: { '@db/driver': { optional: true } } },
        {
          'index.js': `const attempt = (load) => { try { return load(); } catch (error) { return error.code + error.message.split('\\n')[0]; } };
          let first = 'loaded';
          try { require('native'); } catch (error) { first = error.code; }
          module.exports = [first, ...[1, 2].map(() => attempt(() => require('@db/driver/promise')))];`
        }
      ),
      'package.json': { type: 'module' }
    };

    test.each([
      ['es', 'out.mjs', {}],
      ['cjs', 'out.cjs', { strictRequires: 'auto' }]
    ])('throws as in Node, in %s output', async (format, file, options) => {
      const at = plantApp(files);
      const { code, warnings, infos } = await build(
        [nodeResolve({ platform, unresolved: 'error' }), commonjs(options)],
        { output: { format } }
      );
      at.write({ [file]: code });
      const printed = (script) => String(execFileSync(process.execPath, [script]));
      expect([printed(file), warnings, infos]).toEqual([printed('src/main.js'), [], []]);
    });
  }
);

test('another value throws', () =>
  expect(() => nodeResolve({ platform: 'neutral' })).toThrow("`platform` takes 'browser' or 'node'"));
