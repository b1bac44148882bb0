import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from '../../dist/index.js';
import { build, evaluate } from '../support/rollup.js';
import { installed, plant, plantApp } from '../support/tree.js';

const BUILDS = JSON.parse(fs.readFileSync(new URL('../../fixtures/builds.json', import.meta.url), 'utf8'));

async function outputOf(plugins, options) {
  const { code, warnings, error } = await build(plugins, options);
  return error ? { fails: true } : { code, warnings: warnings.map(({ code }) => code) };
}

async function expectUpstreamsOutput(options, others = () => [], inputOptions = {}, rounds = 1) {
  const wanted = await outputOf([upstream(options), ...others()], inputOptions);
  for (let round = 0; round < rounds; round++) {
    expect(await outputOf([nodeResolve(options), ...others()], inputOptions)).toEqual(wanted);
  }
  return wanted;
}

test.each(BUILDS.filter(({ prints }) => !prints))(
  '$id',
  async ({ files, options, commonjs: isMixed, repeat }) => {
    plant(files);
    await expectUpstreamsOutput(options, () => [isMixed && commonjs()], { input: 'main.js' }, repeat);
  }
);

describe('an emptied module', () => {
  const plantUser = (code, more) =>
    plantApp({
      'package.json': { browser: { fs: false } },
      'src/main.js': code,
      ...installed('old', {}, { 'index.js': "module.exports = { parse: 'real' };" }),
      ...more
    });
  const exportsOf = async () => {
    const { code, error, warnings } = await build([nodeResolve({ browser: true }), commonjs()], {
      output: { sourcemap: true }
    });
    expect([error, warnings]).toEqual([undefined, []]);
    return { ...(await evaluate(code)) };
  };

  test.each([
    "exports.fs = require('fs');",
    "import('fs').then(console.log);",
    "import { unused } from 'fs';",
    "import { default as fs } from 'fs'; console.log(fs);",
    "import * as fs from 'fs'; console.log(fs.open);",
    'console.log(`import { open } from "fs";`, open);'
  ])("gives upstream's bundle for %s", async (code) => {
    plantUser(code);
    expect(await expectUpstreamsOutput({ browser: true }, () => [commonjs()])).toHaveProperty('code');
  });

  test('gives undefined for a name, and changes no other use in the same file', async () => {
    plantUser("export { parse, all, open, keys, same } from './a.js';", {
      'src/a.js': `import fs, { parse as own } from 'fs'; import * as space from 'fs';
        export * from 'fs'; export * from 'old'; export { default as all, open } from 'fs';
        export const keys = Object.keys(space), same = own === undefined && fs === space.default;`
    });
    expect(await exportsOf()).toEqual({
      parse: 'real',
      all: {},
      open: undefined,
      keys: ['default'],
      same: true
    });
  });

  test('may be the entry of a package', async () => {
    plantUser("export { open } from 'dep';", installed('dep', { browser: { './index.js': false } }));
    expect(await exportsOf()).toEqual({ open: undefined });
  });

  test('gives way to `external`', async () => {
    plantUser("export { open } from 'fs';");
    const { code } = await expectUpstreamsOutput({ browser: true }, undefined, { external: ['fs'] });
    expect(code).toContain("from 'fs'");
  });
});

describe('a map target that is not on disk', () => {
  const files = {
    'src/main.js': "export { default } from 'ui';",
    ...installed('ui', { exports: './dist/ui.js' }, [])
  };

  test("may come from a plugin's `load`", async () => {
    plantApp(files);
    const generator = { load: (id) => (id.endsWith('ui.js') ? 'export default 7;' : null) };
    expect((await expectUpstreamsOutput({}, () => [generator])).code).toContain('= 7');
    expect((await build([nodeResolve(), generator])).infos).toEqual([]);
  });

  test('is unresolved to createResolver', () => {
    const at = plantApp(files);
    expect(createResolver().resolve('ui', at('src/main.js')).kind).toBe('unresolved');
  });
});
