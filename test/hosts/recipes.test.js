import fs from 'node:fs';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { installed, link, plantApp } from '../support/tree.js';
import { hostPath, PROJECT, read, recipe, runNode } from './programs.js';

/** Builds the files with the manual's config, and with real packages beside them. */
async function cook(title, packages, files, folder = '.', flags = ['--failAfterWarnings']) {
  const at = plantApp({
    [`${folder}/rollup.config.mjs`]: recipe(title),
    'node_modules/rollup-plugin-fast-resolve': link(PROJECT),
    'node_modules/@rollup/plugin-commonjs': link(`${PROJECT}/node_modules/@rollup/plugin-commonjs`),
    ...files
  });
  for (const name of packages)
    fs.cpSync(hostPath(name), at(`${folder}/node_modules/${name}`), { recursive: true });
  process.chdir(at(folder));
  await runNode([hostPath('rollup/dist/bin/rollup'), '-c', ...flags]);
}

const printed = async () => (await runNode(['dist/main.mjs'])).stdout.trim();

test('a browser app runs a package that needs stream and events', async () => {
  const main = `import through from 'through'; import { EventEmitter } from 'node:events';
    const stream = through(); stream.on('data', (text) => report(text, stream instanceof EventEmitter)); stream.write('flows');`;
  const files = {
    'src/main.js': main,
    ...Object.fromEntries(
      ['stream-browserify', 'events'].map((name) => [`node_modules/${name}`, link(hostPath(name))])
    )
  };
  // readable-stream has cycles of its own, of which Rollup may warn.
  await cook('A browser app', ['through'], files, '.', []);
  const reports = [];
  const page = { report: (...values) => reports.push(values), process: { nextTick: queueMicrotask } };
  vm.runInNewContext(read('dist/main.js'), Object.assign(page, { window: page, global: page }));
  expect(reports).toEqual([['flows', true]]);
});

test('a Node service has one copy of a dual package', async () => {
  await cook('A Node service', ['immer'], {
    'src/main.js':
      "import { Immer } from 'immer'; import { EOL } from 'node:os'; import old from 'old'; console.log(Immer === old, EOL.length);",
    ...installed('old', {}, { 'index.js': "module.exports = require('immer').Immer;" })
  });
  expect(await printed()).toBe('true 1');
});

test("a monorepo's packages keep their aliases and share a peer", async () => {
  const config = { compilerOptions: { allowJs: true, paths: { '@/*': ['./src/*'] } } };
  const files = {
    'app/tsconfig.json': config,
    'app/src/main.js':
      "import { Immer } from 'immer'; import * as ui from 'ui'; import name from '@/name'; console.log(name, ui.name, Immer === ui.Immer);",
    'app/src/name.js': "export default 'app';",
    'app/node_modules/ui': link('../../ui'),
    ...installed(
      'ui',
      { exports: './src/index.js' },
      {
        'tsconfig.json': config,
        'src/index.js': "export { Immer } from 'immer'; export { default as name } from '@/name';",
        'src/name.js': "export default 'ui';"
      },
      '.'
    )
  };
  await cook('A monorepo', ['immer'], files, 'app');
  expect(await printed()).toBe('app ui true');
});
