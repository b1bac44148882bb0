import { pathToFileURL } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { watch } from 'rollup';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build, evaluate } from '../support/rollup.js';
import { installed, link, plantApp, under } from '../support/tree.js';
import { saysNew, startWatcher } from '../support/watch.js';

const packageMap = 'maps/map.json';
const stored = (folder, manifest, files) => under(`store/${folder}`, { 'package.json': manifest, ...files });
const mapOf = (changes) => ({
  packages: {
    app: { url: '..', dependencies: { ui: 'ui', dep: 'dep@2' } },
    ui: { url: '../store/ui/', dependencies: { dep: 'dep@1' } },
    'dep@1': { url: '../store/dep1' },
    'dep@2': { url: '../store/dep%202' },
    ...changes
  }
});

const plantMapped = (files) =>
  plantApp({
    [packageMap]: mapOf(),
    ...stored(
      'ui',
      { name: 'ui', main: 'main.js', browser: 'web.js' },
      { 'main.js': "module.exports = 'ui with ' + require('dep');", 'web.js': "module.exports = 'web';" }
    ),
    ...stored('dep1', { name: 'dep', version: '1.0.0' }, { 'index.js': 'module.exports = 1;' }),
    ...stored(
      'dep 2',
      { name: 'dep', version: '2.0.0', exports: './two.js' },
      { 'two.js': 'module.exports = 2;' }
    ),
    ...installed('dep', {}),
    ...installed('phantom', {}),
    'src/main.js': "import ui from 'ui'; import dep from 'dep'; export default [ui, dep];",
    ...files
  });

async function valueWith(options, rollupOptions) {
  const { code, error, warnings } = await build([nodeResolve(options), commonjs()], rollupOptions);
  expect({ error, warnings }).toEqual({ warnings: [] });
  return (await evaluate(code)).default;
}

test.each([
  ['each importer gets its own version', {}, ['ui with 1', 2]],
  ['`dedupe` gives all the version of `rootDir`', { dedupe: ['dep'] }, ['ui with 2', 2]],
  ['the browser field applies', { browser: true }, ['web', 2]],
  ['`packages` applies', { packages: { ui: { browser: true } } }, ['web', 2]]
])('%s', async (_title, options, value) => {
  plantMapped();
  expect(await valueWith({ packageMap, ...options })).toEqual(value);
});

test('the map is named from `rootDir`, by a URL or through a link', async () => {
  const at = plantMapped({ 'other/place': link('..') });
  const url = pathToFileURL(at(packageMap));
  for (const options of [
    { packageMap: url },
    { packageMap: url.href },
    { packageMap: 'map.json', rootDir: 'maps' },
    { packageMap: `other/place/${packageMap}` }
  ])
    expect(await valueWith(options)).toEqual(['ui with 1', 2]);
  expect(() => nodeResolve({ packageMap: 'https://example.com/map.json' })).toThrow(/packageMap.*file: URL/);
  expect(() => nodeResolve({ packageMap: true })).toThrow(/packageMap/);
});

test('`externals` keeps the copy that differs from the one of the project', async () => {
  plantMapped({ 'package.json': { name: 'app', dependencies: { dep: '2' } } });
  const { code } = await build([nodeResolve({ packageMap, externals: true }), commonjs()]);
  expect(code).toMatch(/import dep.* from 'dep'/);
  expect(code).toMatch(/= 1;/);
});

test('`jail`, `explain` and `findPackage` work on top', () => {
  const at = plantMapped();
  const resolver = createResolver({ packageMap, jail: 'store/ui' });
  expect(resolver.resolve('ui', at('src/main.js')).kind).toBe('file');
  expect(resolver.resolve('dep', at('src/main.js')).kind).toBe('unresolved');
  expect(resolver.explain('ui', at('src/main.js')).steps[0]).toBe(`asked the package map ${at(packageMap)}`);
  expect(createResolver({ packageMap }).findPackage('dep', at('store/ui/main.js')).packageJson.version).toBe(
    '1.0.0'
  );
});

test('a tsconfig may extend a package that only node_modules has', () => {
  const compilerOptions = { paths: { '@/*': ['${configDir}/src/*'] } };
  const at = plantMapped({
    'tsconfig.json': { extends: 'preset/base.json' },
    ...installed('preset', {}, { 'base.json': { compilerOptions } })
  });
  const resolver = createResolver({ packageMap, tsconfig: true });
  expect(resolver.resolve('@/main.js', at('src/a.ts')).path).toBe(at('src/main.js'));
});

const app = (dependencies) => mapOf({ app: { url: '..', dependencies } });

test.each([
  ['{', 'ERR_PACKAGE_MAP_INVALID', /is not valid JSON/],
  ['[]', 'ERR_PACKAGE_MAP_INVALID', /has no "packages" object/],
  [mapOf({ x: null }), 'ERR_PACKAGE_MAP_INVALID', /gives "x" no "url"/],
  [mapOf({ x: { url: 'https://example.com/x' } }), 'ERR_PACKAGE_MAP_INVALID', /"x" the url/],
  [mapOf({ x: { url: './x', dependencies: [] } }), 'ERR_PACKAGE_MAP_INVALID', /not an object/],
  [mapOf({ x: { url: '../store/ui' } }), 'ERR_PACKAGE_MAP_INVALID', /"ui" and "x" the same folder/],
  [app({ ui: 'gone' }), 'ERR_PACKAGE_MAP_KEY_NOT_FOUND', /"ui" from "app" to the id "gone"/],
  [mapOf({ app: undefined }), 'ERR_PACKAGE_MAP_EXTERNAL_FILE', /src is not inside any package/],
  [app({ dep: 'dep@2' }), 'ERR_MODULE_NOT_FOUND', /"ui" is not among the "dependencies" of "app"/],
  [mapOf({ ui: { url: './gone' } }), 'ERR_MODULE_NOT_FOUND', /puts "ui" at .*gone, where there is no folder/]
])('%j is %s', async (map, code, cause) => {
  const at = plantMapped({ [packageMap]: map, ...installed('ui', {}) });
  const result = createResolver({ packageMap }).resolve('ui', at('src/main.js'));
  expect(result).toMatchObject({ code, message: expect.stringMatching(cause) });
  expect(result.message).toContain(at(packageMap));
  const { error, warnings, infos } = await build([nodeResolve({ packageMap }), commonjs()], {
    input: './src/main.js'
  });
  expect([error, ...warnings, ...infos].map((log) => log?.message).join()).toMatch(cause);
  expect(Boolean(error)).toBe(/INVALID|KEY/.test(code));
});

test('a map that is not there stops the build', async () => {
  const at = plantMapped();
  const { error } = await build([nodeResolve({ packageMap: 'gone.json' })]);
  expect(error.message).toContain(`${at('gone.json')} does not exist`);
});

test('a map of 20,000 packages is parsed once', () => {
  const more = Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [n, { url: `./${n}` }]));
  const at = plantMapped({ [packageMap]: mapOf(more) });
  const parse = vi.spyOn(JSON, 'parse');
  onTestFinished(() => parse.mockRestore());
  const resolver = createResolver({ packageMap });
  for (const name of ['ui', 'dep', 'phantom', 'ui/gone']) resolver.resolve(name, at('src/main.js'));
  resolver.invalidate();
  expect(resolver.resolve('ui', at('src/main.js')).kind).toBe('file');
  expect(parse.mock.calls.filter(([text]) => text.length > 100_000)).toHaveLength(1);
});

test('watch mode follows the map as it changes, breaks and is mended', async () => {
  const at = plantMapped({
    'src/main.js': "import 'dep';",
    'store/dep 2/two.js': "console.log('old');",
    'store/dep1/index.js': "console.log('new');"
  });
  const { until } = await startWatcher(watch, [nodeResolve({ packageMap })]);
  at.write({ [packageMap]: app({ dep: 'dep@1' }) });
  await until(saysNew);
  at.write({ [packageMap]: '{' });
  await until((code) => code.includes('not valid JSON'));
  at.write({ [packageMap]: mapOf() });
  await until((code) => code.includes('old'));
});

test('a url that leads through a link is refused, since its files would get the dependencies of others', () => {
  const packages = { app: { url: '.', dependencies: { ui: 'ui' } }, ui: { url: './ui' } };
  const at = plantApp({ 'map.json': { packages }, 'store/ui/index.js': '', ui: link('store/ui') });
  expect(createResolver({ packageMap: 'map.json' }).resolve('ui', at('main.js'))).toMatchObject({
    code: 'ERR_PACKAGE_MAP_INVALID',
    message: expect.stringContaining(`Give it the real folder, ${at('store/ui')}`)
  });
});
