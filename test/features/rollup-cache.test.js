import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { saysNew } from '../support/watch.js';

const saved = (cache) => JSON.parse(JSON.stringify(cache));

describe('a cached build transforms nothing', () => {
  const files = {
    'src/main.js': "export { default } from 'dep'; export { default as a } from './a.js';",
    'src/a.js': "export { default } from 'stored';",
    ...installed('dep', {}, { 'index.js': "export { default } from './b';", 'b.js': 'export default 1;' }),
    ...installed('stored', {})
  };
  const mixed = {
    'node_modules/dep/b.js': "module.exports = require('./c');",
    'node_modules/dep/c.js': 'module.exports = 1;'
  };

  async function transformedAgain(plugins, options, store, firstPlugins = plugins) {
    const first = await build(firstPlugins(), options);
    const transformed = [];
    const counter = { transform: (_code, id) => void transformed.push(id) };
    const second = await build([...plugins(), counter], { ...options, cache: store(first.cache) });
    const third = await build([...plugins(), counter], { ...options, cache: store(second.cache) });
    expect([second.code, third.code]).toEqual([first.code, first.code]);
    return transformed;
  }

  describe.each([
    ['in memory', (cache) => cache],
    ['from JSON', saved]
  ])('%s', (_title, store) => {
    test.each([
      ['commonjs', mixed, () => [nodeResolve(), commonjs()]],
      ['two instances', {}, () => [nodeResolve({ extensions: ['.mjs'] }), nodeResolve()]],
      ['external', {}, () => [nodeResolve()], { external: [/node_modules.stored/] }],
      ['moduleSideEffects: false', {}, () => [nodeResolve()], { treeshake: { moduleSideEffects: false } }]
    ])('with %s', async (_name, more, plugins, options) => {
      plantApp({ ...files, ...more });
      expect(await transformedAgain(plugins, options, store)).toEqual([]);
    });
  });

  test('with a `meta` that another plugin has frozen', async () => {
    plantApp(files);
    const freezer = { moduleParsed: ({ meta }) => void Object.freeze(meta) };
    const { cache, code } = await build([nodeResolve(), freezer]);
    expect(code).toContain('stored/index.js');
    const transform = vi.fn(() => null);
    expect((await build([nodeResolve(), { transform }], { cache })).code).toBe(code);
    expect(transform).not.toHaveBeenCalled();
  });

  test('from a cache without our entries', async () => {
    plantApp(files);
    const options = { external: [/node_modules.stored/], treeshake: { moduleSideEffects: false } };
    expect(
      await transformedAgain(
        () => [nodeResolve()],
        options,
        saved,
        () => [upstream()]
      )
    ).toEqual([]);
  });
});

describe('the unresolved imports of a cache', () => {
  const names = Array.from({ length: 30 }, (_, index) => `m${index}.js`);
  const files = {
    'src/main.js': names.map((name) => `import './${name}';`).join(''),
    ...Object.fromEntries(names.map((name) => [`src/${name}`, "import 'absent';"]))
  };
  const loader = (before = () => {}) => ({
    load: (id) => (before(id), fs.readFileSync(id, 'utf8'))
  });

  test('transform nothing', async () => {
    plantApp(files);
    const transform = vi.fn(() => null);
    const { cache } = await build([nodeResolve()]);
    await build([nodeResolve(), loader(), { transform }], { cache });
    expect(transform).not.toHaveBeenCalled();
  });

  test.each([0, 15, 29])('see a package that is installed as module %i is loaded', async (index) => {
    const at = plantApp(files);
    const { cache } = await build([nodeResolve()]);
    const install = (id) =>
      id.endsWith(names[index]) && at.write({ 'src/node_modules/absent/index.js': "console.log('new');" });
    expect((await build([nodeResolve(), loader(install)], { cache })).code).toSatisfy(saysNew);
  });

  test('are replaced by a new fallback', async () => {
    plantApp({ ...files, 'shim.js': "console.log('new');" });
    const { cache } = await build([nodeResolve()]);
    const { code } = await build([nodeResolve({ fallback: { absent: './shim.js' } })], { cache });
    expect(code).toSatisfy(saysNew);
  });

  test('do not wait for faked timers', async () => {
    plantApp(files);
    const { cache, code } = await build([nodeResolve()]);
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    expect((await build([nodeResolve()], { cache })).code).toBe(code);
  });
});

describe.each([
  [1, 'plain'],
  [1, 'cached'],
  [2, 'plain'],
  [2, 'cached']
])('version %i of the cache, as a release saved it from a %s build', (version, kind) => {
  const { files, ...caches } = JSON.parse(
    fs.readFileSync(new URL(`../../fixtures/cache-v${version}.json`, import.meta.url), 'utf8')
  );
  const cacheIn = (at) => JSON.parse(JSON.stringify(caches[kind]).replaceAll('<root>', at()));

  test('is used whole, and is checked', async () => {
    const at = plantApp(files);
    const transformed = [];
    const plugins = [nodeResolve(), { transform: (_code, id) => void transformed.push(id) }];
    expect([(await build(plugins, { cache: cacheIn(at) })).code, transformed]).toEqual([
      "console.log('old');\n",
      []
    ]);
    CHANGES[0].change(at);
    expect((await build(plugins, { cache: cacheIn(at) })).code).toSatisfy(saysNew);
  });
});

test("the first release's empty module, which had every name, does not outlive its cache", async () => {
  const { files, cache } = JSON.parse(
    fs.readFileSync(new URL('../../fixtures/cache-v1-emptied.json', import.meta.url), 'utf8')
  );
  const at = plantApp(files);
  const plugins = [nodeResolve({ browser: true })];
  const { code } = await build(plugins, {
    cache: JSON.parse(JSON.stringify(cache).replaceAll('<root>', at()))
  });
  expect(code).toContain('.open');
  expect(code).toBe((await build(plugins)).code);
});
