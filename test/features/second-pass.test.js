import { nodeResolve as upstream } from 'upstream';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';
import { buildLikeUpstream } from '../support/upstream.js';

describe('the second pass', () => {
  const files = { 'src/main.js': "import 'dep'; import './a.js';", 'src/a.js': '', ...installed('dep', {}) };
  const externalising = (handler) =>
    function (id, ...rest) {
      return id.includes('node_modules') ? { id, external: true } : handler.call(this, id, ...rest);
    };

  test.each([
    ['a copy of the plugin', (plugin) => ({ ...plugin, resolveId: externalising(plugin.resolveId.handler) })],
    [
      'a patched handler',
      (plugin) => ((plugin.resolveId.handler = externalising(plugin.resolveId.handler)), plugin)
    ]
  ])('is heard by %s', async (_title, wrap) => {
    plantApp(files);
    for (const resolver of [upstream, nodeResolve])
      expect((await build([wrap(resolver())])).chunks[0].imports).toEqual(['dep']);
  });

  test('asks `external` as upstream does where no plugin listens', async () => {
    plantApp(files);
    const callsWith = async (plugin) => {
      const calls = [];
      const external = (...call) => calls.push(call.join()) && call[2] && call[0].includes('node_modules');
      return [(await build([plugin], { external })).code, calls.sort()];
    };
    expect(await callsWith(nodeResolve())).toEqual(await callsWith(upstream()));
  });
});

test('an entry is never made external', async () => {
  plantApp({ 'src/main.js': "import './a.js'; export default 1;", 'src/a.js': '' });
  const { chunks } = await build([nodeResolve()], {
    external: (id, importer) => Boolean(importer) || id.startsWith('/')
  });
  expect(chunks[0].exports).toEqual(['default']);
});

test('external sees the resolved path', async () => {
  plantApp({
    'src/main.js': "export { default } from 'dep'; import 'unbuilt';",
    ...installed('dep', {}),
    ...installed('unbuilt', { exports: './gone.js' })
  });
  const { chunks, infos } = await buildLikeUpstream(undefined, { external: [/node_modules/] });
  expect([chunks[0].imports, infos]).toEqual([['dep', 'unbuilt'], []]);
});

test('the second pass shows the result to others, who may add meta or redirect it', async () => {
  const at = plantApp({
    'src/main.js': "import 'dep'; import 'old';",
    'src/new.js': '',
    ...installed('dep', { sideEffects: true }),
    ...installed('old', {})
  });
  const seen = {};
  const observer = {
    resolveId(id, _importer, { custom }) {
      const { importee, resolved } = custom?.['node-resolve'] ?? {};
      if (importee) seen[importee] = resolved;
      if (importee === 'dep') return { id, meta: { observer: 1 } };
      return importee === 'old' ? at('src/new.js') : null;
    },
    buildEnd() {
      seen.modules = Object.fromEntries(
        [...this.getModuleIds()].map((id) => [at.strip(id), this.getModuleInfo(id).meta.observer])
      );
    }
  };
  await build([nodeResolve(), observer]);
  expect(seen.dep).toStrictEqual({ id: at('node_modules/dep/index.js'), moduleSideEffects: true });
  expect(seen.modules).toStrictEqual({
    'src/main.js': undefined,
    'src/new.js': undefined,
    'node_modules/dep/index.js': 1
  });
});
