import realFs from 'node:fs';
import { memfs } from 'memfs';
import { Union } from 'unionfs';
import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, evaluate } from '../support/rollup.js';
import { installed, plant } from '../support/tree.js';

describe('fs', () => {
  function inMemory() {
    const { fs } = memfs({
      '/app/tsconfig.json': '{ "extends": "base" } // A comment.',
      '/app/node_modules/base/tsconfig.json':
        '{ "compilerOptions": { "paths": { "@/*": ["${configDir}/src/*"] } } }',
      '/app/src/main.js': "export { default } from '@/a';",
      '/app/src/a.js': "export { default } from 'dep';",
      '/store/dep/package.json': '{ "exports": "./x.js" }',
      '/store/dep/x.js': 'export default 42;'
    });
    fs.symlinkSync('/store/dep', '/app/node_modules/dep');
    return fs;
  }

  test('a build wholly in memory', async () => {
    const fs = inMemory();
    const options = { fs, rootDir: '/app', tsconfig: true, modulesOnly: true };
    const { code } = await build([nodeResolve(options)], { input: '/app/src/main.js', fs: fs.promises });
    expect((await evaluate(code)).default).toBe(42);
    expect(createResolver(options).resolve('dpe', '/app/src/a.js').message).toContain('Did you mean "dep"?');
  });

  test('each layer of a union is seen', () => {
    const top = memfs({ '/app/src/main.js': '', '/app/node_modules/other/index.js': '' }).fs;
    const { resolve } = createResolver({ fs: new Union().use(inMemory()).use(top) });
    expect(['dep', 'other', './a'].map((specifier) => resolve(specifier, '/app/src/main.js').path)).toEqual([
      '/store/dep/x.js',
      '/app/node_modules/other/index.js',
      '/app/src/a.js'
    ]);
  });

  test("a failed import says so when only Rollup's is set", async () => {
    const { infos } = await build([nodeResolve()], { input: '/app/src/a.js', fs: inMemory().promises });
    expect(infos).toMatchObject([{ message: expect.stringContaining("Rollup's own `fs` option is set") }]);
  });
});

test('an unreadable node_modules further up fails only the search that gets there', () => {
  const at = plant({ 'app/main.js': '', ...installed('dep', {}, ['index.js'], 'app/node_modules') });
  const lstatSync = (file, options) => {
    if (file.startsWith(at('node_modules'))) throw Object.assign(new Error('i/o error'), { code: 'EIO' });
    return realFs.lstatSync(file, options);
  };
  const resolver = createResolver({ fs: { ...realFs, lstatSync } });
  expect(resolver.resolve('dep', at('app/main.js')).kind).toBe('file');
  expect(resolver.resolve('other', at('app/main.js')).code).toBe('ERR_FILE_SYSTEM');
});
