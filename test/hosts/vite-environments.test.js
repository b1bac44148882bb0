import { nodeResolve as upstream } from 'upstream';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { installed, plantApp } from '../support/tree.js';
import { PAGE, viteBuild, VITES, viteServe } from './vite-support.js';

const SIDES = { 'web.js': "export default 'WEB';", 'node.js': "export default 'NODE';" };
const appUsing = (files, specifier = 'dep') =>
  plantApp({
    ...PAGE,
    'src/main.js': `import value from '${specifier}'; console.log(value); export default value;`,
    ...files
  });
const ours = (logs) => logs.filter((line) => line.includes('[plugin node-resolve'));

describe.each(VITES)('Vite $version', ({ vite }) => {
  test('with no options it keeps its place among `post` resolvers', async () => {
    const at = appUsing({ 'one.js': "export default 'ONE';", 'two.js': "export default 'TWO';" }, 'absent');
    const resolving = (file) => ({ order: 'post', handler: (id) => (id === 'absent' ? at(file) : null) });
    const winners = async (plugin) => {
      const plugins = [
        { name: 'other', resolveId: resolving('one.js') },
        { ...plugin(), resolveId: resolving('two.js') }
      ];
      return [await viteBuild(vite, plugins), await viteBuild(vite, plugins.toReversed())];
    };
    const [first, second] = await winners(upstream);
    expect(first).not.toBe(second);
    expect(await winners(nodeResolve)).toEqual([first, second]);
  });

  test.each([[[undefined]], [{ name: 'single' }]])(
    'the dev server starts with rollupOptions.plugins %j',
    async (plugins) => {
      appUsing(installed('dep', { main: 'web.js' }, SIDES));
      expect(
        await (await viteServe(vite, [nodeResolve()], { build: { rollupOptions: { plugins } } })).crawl()
      ).toContain('WEB');
    }
  );

  test.each([
    { main: 'node.js', browser: 'web.js' },
    { exports: { browser: './web.js', default: './node.js' } }
  ])('`browser` reaches a page and a web worker, but no server (%j)', async (manifest) => {
    appUsing(installed('dep', manifest, SIDES));
    const sideOf = async (config) =>
      /WEB|NODE/.exec(await viteBuild(vite, [nodeResolve({ browser: true })], config))[0];
    const server = (ssr) => ({ name: 'server', config: () => ({ ssr: { noExternal: true, ...ssr } }) });
    const serverSide = async (ssr) =>
      /WEB|NODE/.exec(await viteBuild(vite, [nodeResolve({ browser: true }), server(ssr)], { ssr: true }))[0];
    expect([await sideOf({}), await serverSide({}), await serverSide({ target: 'webworker' })]).toEqual([
      'WEB',
      'NODE',
      'WEB'
    ]);
  });

  test('a list that is set outright wins, as Vitest sets its own', async () => {
    plantApp({});
    const logs = [];
    const vitest = { name: 'vitest', config: () => ({ resolve: { mainFields: [], conditions: ['node'] } }) };
    const options = {
      browser: true,
      mainFields: ['module'],
      exportConditions: ['custom'],
      extensions: ['.x']
    };
    const { server } = await viteServe(vite, [nodeResolve(options), vitest], {
      logs,
      resolve: { extensions: ['.js'] }
    });
    expect(server.environments.client.config.resolve).toMatchObject({
      mainFields: [],
      conditions: ['node', 'custom'],
      extensions: ['.js']
    });
    expect(ours(logs)).toEqual([
      expect.stringContaining('resolve.mainFields'),
      expect.stringContaining('resolve.extensions')
    ]);
  });

  describe('resolveOnly', () => {
    async function buildPage(imports, config) {
      const map = imports ? `<script type="importmap">${JSON.stringify({ imports })}</script>` : '';
      appUsing({ ...installed('dep', {}), 'index.html': map + PAGE['index.html'] }, 'dep/index.js');
      const logs = [];
      const code = await viteBuild(vite, [nodeResolve({ resolveOnly: ['other'] })], { logs, ...config });
      return { isBundled: !/from ["']dep/.test(code), logs: ours(logs) };
    }

    test('is set aside for a page with no import map', async () => {
      expect(await buildPage()).toEqual({
        isBundled: true,
        logs: [expect.stringContaining('was set aside')]
      });
    });

    test('leaves to an import map what it provides, and warns of the rest', async () => {
      expect(await buildPage({ 'dep/': '/vendor/dep/' })).toEqual({ isBundled: false, logs: [] });
      expect(await buildPage({ unrelated: '/u.js' })).toEqual({
        isBundled: false,
        logs: [expect.stringContaining('`resolveOnly` has left the import "dep/index.js"')]
      });
    });

    test.each([{ build: { rollupOptions: { external: [/^dep/] } } }, { ssr: true }])(
      'says nothing with %j',
      async (config) => expect(await buildPage(undefined, config)).toEqual({ isBundled: false, logs: [] })
    );
  });

  test('in rollupOptions.plugins it says once that its options do nothing', async () => {
    appUsing(installed('dep', {}));
    const logs = [];
    for (const plugin of [nodeResolve({ browser: true }), nodeResolve()]) {
      for (let round = 0; round < 2; round++)
        await viteBuild(vite, [], { logs, build: { rollupOptions: { plugins: [plugin] } } });
    }
    expect(ours(logs)).toEqual([expect.stringContaining('build.rollupOptions.plugins')]);
  });

  test('duplicates does not count a copy that is tree-shaken', async () => {
    const at = appUsing({
      ...installed('dep', {}),
      ...installed('mid', {}, { 'index.js': "export { default } from 'dep';" }),
      ...installed('dep', {}, { 'index.js': 'export default {};' }, 'node_modules/mid/node_modules')
    });
    const run = (code) => (
      at.write({ 'src/main.js': `import a from 'dep'; import b from 'mid'; ${code}` }),
      viteBuild(vite, [nodeResolve({ duplicates: 'error' })])
    );
    expect(await run('console.log(a);')).toContain('dep/index.js');
    await expect(run('console.log(a, b);')).rejects.toThrow('is bundled from 2 places');
  });

  test('in library mode externals beats an earlier resolver, and tells of mistakes', async () => {
    const at = plantApp({
      'lib/package.json': { name: 'lib', dependencies: { dep: '1', old: '1' } },
      'lib/main.js':
        "export { default as a } from 'dep'; export { default as b } from 'stray'; export { default as c } from 'old';",
      ...installed('dep', {}),
      ...installed('stray', {}),
      ...installed('old', {}, { 'index.js': 'exports.__esModule = true; exports.default = 1;' })
    });
    const finder = {
      name: 'finder',
      enforce: 'pre',
      resolveId: (id) => (id === 'dep' ? at('node_modules/dep/index.js') : null)
    };
    const logs = [];
    const config = { root: at('lib'), logs, build: { lib: { entry: 'main.js', formats: ['es', 'cjs'] } } };
    expect(await viteBuild(vite, [finder, nodeResolve({ externals: true })], config)).toContain('from "dep"');
    expect(ours(logs)).toEqual([
      expect.stringMatching(/"stray" is bundled.*default import of "old"/s),
      expect.stringContaining('In cjs output, the default import of "dep"')
    ]);
    at.write({ 'lib/package.json': '{ "name": "lib", }' });
    await expect(viteBuild(vite, [nodeResolve({ externals: true })], config)).rejects.toThrow(/JSON/);
  });

  test('externals applies in a build, and says that it cannot in dev', async () => {
    appUsing(
      { 'package.json': { dependencies: { old: '1' } }, ...installed('old', {}, ['get.js']) },
      'old/get'
    );
    const plugins = () => [nodeResolve({ externals: { emit: 'complete' } })];
    expect(
      await viteBuild(vite, plugins(), { build: { lib: { entry: 'src/main.js', formats: ['es'] } } })
    ).toContain('from "old/get.js"');
    const logs = [];
    await viteServe(vite, plugins(), { logs });
    expect(ours(logs)).toEqual([expect.stringContaining('`externals` has no effect in the dev server')]);
  });

  test.each([
    ['node:events', { fallback: { events: 'events' } }],
    ['stream', { fallback: { stream: 'events' } }],
    ['dep', { packages: { dep: { manifest: { main: 'web.js' } } } }]
  ])('%s leads to CommonJS under %j, in a build and in dev', async (specifier, options) => {
    const web = "module.exports = 'WEB';";
    appUsing(
      {
        ...installed('events', {}, { 'index.js': web }),
        ...installed('dep', {}, { 'index.js': '', 'web.js': web })
      },
      specifier
    );
    expect(await viteBuild(vite, [nodeResolve(options)])).toContain('WEB');
    expect(await (await viteServe(vite, [nodeResolve(options)])).crawl()).toMatch(/\.vite\/deps\/.*WEB/s);
  });

  test("a worker takes the page's conditions, and the page none of the worker's", async () => {
    appUsing({
      'src/main.js': "new Worker(new URL('./work.js', import.meta.url)); import('./work.js');",
      'src/work.js': "import side from 'dep'; console.log(side);",
      ...installed('dep', { exports: { web: './web.js', default: './node.js' } }, SIDES)
    });
    const plugins = () => [nodeResolve({ exportConditions: ['web'] })];
    for (const [inPage, side, notices] of [
      [[], 'NODE', [expect.stringContaining("the page's `resolve.conditions`")]],
      [plugins(), 'WEB', []]
    ]) {
      const logs = [];
      const code = await viteBuild(vite, inPage, { logs, worker: { plugins } });
      expect([code.match(/WEB|NODE/g), ours(logs)]).toEqual([[side, side], notices]);
    }
  });

  test('fallback empties a built-in in a page, and leaves it to a server', async () => {
    appUsing({}, 'node:fs');
    const plugins = () => [nodeResolve({ fallback: { fs: false } })];
    expect(await viteBuild(vite, plugins())).toMatch(/ = \{\};|log\(\{\}\)/);
    expect(await (await viteServe(vite, plugins())).crawl()).toContain('export default {}');
    expect(await viteBuild(vite, plugins(), { ssr: true })).toContain('from "node:fs"');
  });
});
