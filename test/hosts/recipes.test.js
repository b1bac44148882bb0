import fs from 'node:fs';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { installed, link, plantApp } from '../support/tree.js';
import { hostPath, PROJECT, read, runNode } from './programs.js';

const MANUAL = read(`${PROJECT}/docs/recipes.md`);

/** Builds the files with the manual's config, and with real packages beside them. */
async function cook(title, packages, files, folder = '.', flags = ['--failAfterWarnings']) {
  const [, config] = new RegExp(`## ${title}\n.*?\`\`\`js\n(.*?)\`\`\``, 's').exec(MANUAL);
  const at = plantApp({
    [`${folder}/rollup.config.mjs`]: config,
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

test('Node loads a library', async () => {
  await cook('A library', ['lodash'], {
    'package.json': { dependencies: { lodash: '4' } },
    'src/main.js':
      "import get from 'lodash/get'; import fp from 'lodash/fp'; console.log(get({ a: 1 }, 'a'), fp.add(1)(2));"
  });
  expect([read('dist/main.mjs').length < 200, await printed()]).toEqual([true, '1 3']);
});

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
