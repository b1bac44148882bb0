import { setImmediate as nextTurn } from 'node:timers/promises';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

/** Asks in an output hook, from a plugin that finds the resolver by its name. */
async function infoOf(plugin, id) {
  let resolver;
  let info;
  const reader = {
    buildStart: ({ plugins }) => void (resolver = plugins.find(({ name }) => name === 'node-resolve')),
    renderChunk: () => void (info = resolver.getPackageInfoForId(id))
  };
  expect((await build([plugin, reader])).error).toBeUndefined();
  return info;
}

const main = { 'src/main.js': "export { default } from 'dep';" };
const FILES = {
  'a.js': 'export default 1;',
  'b.js': 'export default 2;',
  'index.js': 'export default 3;',
  'es/a.js': 'export default 4;',
  'es/package.json': {}
};

test.each([
  [{}, 'index.js'],
  [{ module: 'a.js', main: 'b.js' }, 'a.js'],
  [{ browser: 'b.js', main: 'a.js' }, 'b.js'],
  [{ main: './a.js', browser: { './a.js': './b.js' } }, 'b.js'],
  [{ exports: './es/a.js' }, 'es/a.js'],
  [{ module: 'es/a.js' }, 'es/a.js']
])("the info for %j is upstream's", async (manifest, file) => {
  const at = plantApp({ ...main, ...installed('dep', manifest, FILES) });
  const id = at(`node_modules/dep/${file}`);
  const ours = await infoOf(nodeResolve({ browser: true }), id);
  expect(ours).toEqual(await infoOf(upstream({ browser: true }), id));
  expect(ours.root).toBe(at('node_modules/dep'));
  expect(ours.resolvedEntrypoint).toBe(ours.resolvedEntryPoint);
  expect(Object.keys(ours)).not.toContain('resolvedEntrypoint');
});

test('it answers for files that it never resolved, and for no virtual or external id', () => {
  const at = plantApp(installed('dep', {}));
  const { api } = nodeResolve();
  expect(api.getPackageInfoForId(`${at('node_modules/dep/index.js')}?from=/a/b`).packageJson).toEqual({
    name: 'dep'
  });
  expect(api.getPackageInfoForId(at('src/main.js')).packageJsonPath).toBe(at('package.json'));
  expect(['\0virtual', 'fs'].map(api.getPackageInfoForId)).toEqual([undefined, undefined]);
});

test('editing the info changes no answer', async () => {
  const at = plantApp({ ...main, ...installed('dep', { main: 'a.js' }, FILES) });
  const plugin = nodeResolve();
  const meddler = {
    transform: () => void (plugin.getPackageInfoForId(at('node_modules/dep/a.js')).packageJson.main = 'b.js')
  };
  expect((await build([plugin, meddler])).code).toContain('= 1');
});

test('after a build, a manifest is parsed again only if it has changed', async () => {
  const at = plantApp({ ...main, ...installed('dep', { main: 'a.js' }, FILES) });
  const plugin = nodeResolve();
  const askInNextTurn = () => nextTurn().then(() => plugin.getPackageInfoForId(at('node_modules/dep/a.js')));
  await build([plugin]);
  const first = await askInNextTurn();
  expect(await askInNextTurn()).toBe(first);
  at.write({ 'node_modules/dep/package.json': { main: 'b.js' } });
  const edited = await askInNextTurn();
  expect(edited.packageJson).toEqual({ main: 'b.js' });
  // What a caller has done to its copy ends with the next build.
  edited.packageJson.main = 'meddled.js';
  await build([plugin]);
  expect((await askInNextTurn()).packageJson).toEqual({ main: 'b.js' });
});
