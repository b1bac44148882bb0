import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as esm from '../../dist/index.js';
import { ask } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test('a default resolver or plugin loads the core alone, and no package', () => {
  const entry = fileURLToPath(new URL('../../dist/index.cjs', import.meta.url));
  plantApp(installed('dep', { sideEffects: ['./lib/a.css', 'b.css'] }));
  const script = `const { createResolver, nodeResolve } = require(process.argv[1]);
    nodeResolve(); console.log(createResolver().resolve('dep').sideEffects, Object.keys(require.cache).length);`;
  expect(String(execFileSync(process.execPath, ['-e', script, entry], { env: {} })).trim()).toBe('false 2');
});

test('folders that cannot be listed or searched, for a user other than root', () => {
  const names = Array.from({ length: 40 }, (_, index) => `f${index}.js`);
  const at = plantApp({ ...installed('unlisted', {}, names), ...installed('closed', {}) });
  const script = `
      const resolver = require(${JSON.stringify(new URL('../../dist/index.cjs', import.meta.url).pathname)}).createResolver();
      resolver.resolve('loads-the-diagnostics');
      if (process.getuid() === 0) process.setuid(65534);
      const ask = (specifier) => resolver.resolve(specifier, 'src/main.js');
      console.log(JSON.stringify([${JSON.stringify(names)}.map((name) => ask('unlisted/' + name).kind), ask('closed').message]));`;
  const modes = { '': 0o755, 'node_modules/unlisted': 0o111, 'node_modules/closed': 0 };
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
  const [kinds, message] = JSON.parse(execFileSync(process.execPath, ['-e', script]));
  for (const name of Object.keys(modes)) fs.chmodSync(at(name), 0o755);
  expect(new Set(kinds)).toEqual(new Set(['file']));
  expect(message).toContain('closed/package.json cannot be read (EACCES');
});

test('require() gives the legacy function', async () => {
  const required = createRequire(import.meta.url)('../../dist/legacy.cjs');
  plantApp(installed('dep', { module: 'm.js', main: 'c.js' }, ['m.js', 'c.js']));
  const [{ result }] = await ask(required({ module: false }), [
    { specifier: 'dep', importer: 'src/main.js' }
  ]);
  expect(result).toBe('node_modules/dep/c.js');
});

const require = createRequire(import.meta.url);

test('both builds export the same names, and require() gives the function', () => {
  const cjs = require('../../dist/index.cjs');
  expect(Object.keys(esm).sort()).toEqual(['DEFAULTS', 'createResolver', 'default', 'nodeResolve']);
  expect(Object.keys(cjs).sort()).toEqual(Object.keys(esm).sort());
  expect([cjs.default, cjs.nodeResolve]).toEqual([cjs, cjs]);
  expect(cjs()).toMatchObject({ name: 'node-resolve', version: require('../../package.json').version });
});
