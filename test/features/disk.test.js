import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const resolveIn = (at, specifier, options) => createResolver(options).resolve(specifier, at('src/main.js'));

describe('the disk', () => {
  /** No real disk fails on request, and root may read everything, so one call is made to fail. */
  function failOnce(method, ending, code) {
    const real = fs[method];
    const spy = vi.spyOn(fs, method).mockImplementation((file, ...rest) => {
      if (String(file).endsWith(ending))
        throw Object.assign(new Error(`${code}: trouble, ${method}`), { code });
      return real(file, ...rest);
    });
    return () => spy.mockRestore();
  }

  test.each([
    ['lstatSync', 'dep/a.mjs', 'EIO'],
    ['lstatSync', 'dep/package.json', 'EACCES'],
    ['readFileSync', 'dep/package.json', 'EMFILE']
  ])('%s of %s with %s is reported and not remembered', (method, ending, code) => {
    const at = plantApp(installed('dep', { main: 'a' }, ['a.mjs', 'a.js', 'index.js']));
    const resolver = createResolver();
    const heal = failOnce(method, ending, code);
    expect(resolver.resolve('dep', at('src/main.js'))).toMatchObject({
      code: 'ERR_FILE_SYSTEM',
      message: expect.stringContaining(`${ending} cannot be read (${code}`)
    });
    heal();
    expect(resolver.resolve('dep', at('src/main.js')).path).toBe(at('node_modules/dep/a.mjs'));
  });

  test('a FIFO named package.json is no manifest', async () => {
    const at = plantApp({ 'node_modules/dep/index.js': '' });
    execFileSync('mkfifo', [at('node_modules/dep/package.json')]);
    expect(await resolves('dep')).toBe('node_modules/dep/index.js');
  });

  test('a file that vanishes mid-build is named', async () => {
    const at = plantApp({ 'src/main.js': "import 'dep';", ...installed('dep', {}) });
    const remover = { load: (id) => void (id.includes('node_modules') && at.remove('node_modules')) };
    expect((await build([nodeResolve(), remover])).error.message).toContain('node_modules/dep/index.js');
  });

  test('names that differ in case are different files after a listing too', () => {
    const names = Array.from({ length: 20 }, (_, index) => `f${index}.js`);
    const at = plantApp(installed('dep', {}, [...names, 'A.js', 'a.js']));
    const resolver = createResolver();
    const paths = [...names, 'A.js', 'a.js', 'F1.js'].map(
      (name) => resolver.resolve(`dep/${name}`, at('src/main.js')).path
    );
    expect(paths.slice(-3)).toEqual([at('node_modules/dep/A.js'), at('node_modules/dep/a.js'), undefined]);
  });

  test.each([
    `./${'x'.repeat(300)}`,
    `./${'a/'.repeat(2000)}x`,
    `./${'a/'.repeat(100_000)}x`,
    '#'.repeat(100_000)
  ])('long specifier %# is unresolved', (specifier) => {
    expect(resolveIn(plantApp({}), specifier, { browser: true }).kind).toBe('unresolved');
  });
});
