import { describe, expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { installed, plantApp } from '../support/tree.js';
import { PAGE, viteBuild, VITES, viteServe } from './vite-support.js';

const RIGHT = "export default 'RIGHT';";
const WRONG = "export default 'WRONG';";
const both = { 'right.js': RIGHT, 'wrong.js': WRONG };
const dep = (manifest, files = both, folder) =>
  installed('dep', { type: 'module', ...manifest }, files, folder);
const right = (folder) => dep({}, { 'index.js': RIGHT }, folder);
const wrong = (folder) => dep({}, { 'index.js': WRONG }, folder);
const NESTED = 'node_modules/mid/node_modules';

/** The app imports `mid`, which imports `specifier`, so that in dev the option must reach the pre-bundler. */
const appUsing = (files, specifier = 'dep') =>
  plantApp({
    ...PAGE,
    'src/main.js': "import value from 'mid'; console.log(value); export default value;",
    ...installed('mid', { type: 'module' }, { 'index.js': `export { default } from '${specifier}';` }),
    ...files
  });

const OPTIONS = [
  ['dedupe', { dedupe: ['dep'] }, { ...right(), ...wrong(NESTED) }],
  ['a dedupe function', { dedupe: (id) => id === 'dep' }, { ...right(), ...wrong(NESTED) }],
  [
    'exportConditions',
    { exportConditions: ['custom'] },
    dep({ exports: { custom: './right.js', default: './wrong.js' } })
  ],
  [
    'packages',
    { packages: { dep: { exportConditions: ['custom'] } } },
    dep({ exports: { custom: './right.js', default: './wrong.js' } })
  ],
  ['fallback', { fallback: { dep: 'other' } }, installed('other', { type: 'module' }, { 'index.js': RIGHT })],
  ['browser: false', { browser: false }, dep({ browser: 'wrong.js', module: 'right.js' })],
  ['mainFields', { mainFields: ['custom', 'main'] }, dep({ custom: 'right.js', module: 'wrong.js' })],
  ['extensions', { extensions: ['.js'] }, dep({}, { 'a.js': RIGHT, 'a.mjs': WRONG }), 'dep/a'],
  [
    'extensions, on a relative import',
    { extensions: ['.web.js'] },
    dep({}, { 'index.js': "export { default } from './a';", 'a.web.js': RIGHT, 'a.js': WRONG })
  ],
  [
    'browser: false, on a relative import',
    { browser: false },
    dep(
      { browser: { './right.js': './wrong.js' } },
      { ...both, 'index.js': "export { default } from './right.js';" }
    )
  ],
  ['modulePaths', { modulePaths: ['store'] }, right('store')],
  [
    'moduleDirectories',
    { moduleDirectories: ['vendor', 'node_modules'] },
    { ...right('node_modules/mid/vendor'), ...wrong() }
  ]
];

describe.each(VITES)('Vite $version', ({ vite }) => {
  describe.each(OPTIONS)('%s takes effect', (_title, options, files, specifier) => {
    const check = (code) => expect(code.match(/RIGHT|WRONG/g)).toEqual(['RIGHT']);

    test('in a build', async () => {
      appUsing(files, specifier);
      check(await viteBuild(vite, [nodeResolve(options)]));
    });

    test('in an SSR build', async () => {
      appUsing(files, specifier);
      check(
        await viteBuild(vite, [nodeResolve(options)], {
          ssr: true,
          environments: { ssr: { resolve: { noExternal: true } } }
        })
      );
    });

    test('in a pre-bundled dependency, and in dev SSR', async () => {
      appUsing(files, specifier);
      const { crawl, server } = await viteServe(vite, [nodeResolve(options)], { ssr: { noExternal: true } });
      const code = await crawl();
      expect(code).toContain('.vite/deps/mid.js');
      check(code);
      expect((await server.environments.ssr.transformRequest('/src/main.js')).code).toContain('mid');
      const mid = await server.environments.ssr.pluginContainer.resolveId(
        'mid',
        `${process.cwd()}/src/main.js`
      );
      const { id } = await server.environments.ssr.pluginContainer.resolveId(specifier ?? 'dep', mid.id);
      expect((await server.ssrLoadModule(id)).default).toBe('RIGHT');
    });
  });

  const kitchen = {
    ...PAGE,
    'src/main.js':
      "import a from 'dep'; import b from '~/b'; import logo from './logo.svg'; import fs from 'node:fs'; import './a.css'; console.log(a, b, logo, fs);",
    'src/b.ts': 'export default 1 as number;',
    'src/logo.svg': '<svg/>',
    'src/a.css': 'a { color: red }',
    ...dep({ exports: { node: './wrong.js', browser: './right.js' } })
  };

  test.each([false, true])('keeps its aliases, assets, externals and built-ins (SSR: %s)', async (ssr) => {
    const at = plantApp(kitchen);
    const config = { ssr, resolve: { alias: { '~': at('src') } } };
    const alone = await viteBuild(vite, [], config);
    expect(alone).toMatch(ssr ? /from "dep"/ : /RIGHT/);
    for (const options of [undefined, { jail: at(), modulePaths: [at('store')], dedupe: () => false }]) {
      expect(await viteBuild(vite, [nodeResolve(options)], config)).toBe(alone);
    }
  });

  test('with no options the dev server serves the same, and says nothing', async () => {
    const at = plantApp(kitchen);
    const logs = [];
    const serve = async (plugins) => {
      const { crawl, origin, server } = await viteServe(vite, plugins, {
        logs,
        resolve: { alias: { '~': at('src') } }
      });
      const code = await crawl();
      await server.close();
      return code.replaceAll(origin, '').replace(/\?v=\w+/g, '');
    };
    expect(await serve([nodeResolve()])).toBe(await serve([]));
    expect(logs.join()).not.toContain('node-resolve');
  });

  test('resolveOnly leaves packages external in a build, and says once that it cannot in dev', async () => {
    appUsing(right());
    const build = { rollupOptions: { input: 'src/main.js' } };
    const code = await viteBuild(vite, [nodeResolve({ resolveOnly: ['mid'] })], { build });
    expect([code.includes('RIGHT'), /from "dep"/.test(code)]).toEqual([false, true]);
    const logs = [];
    const { crawl } = await viteServe(vite, [nodeResolve({ resolveOnly: ['mid'] })], { logs });
    expect(await crawl()).toContain('RIGHT');
    expect(logs.filter((line) => line.includes('`resolveOnly`'))).toHaveLength(1);
  });

  test.each(['dep', '../outside.js', '/outside.js', '~/outside.js'])('jail refuses %s', async (specifier) => {
    const at = plantApp({
      ...PAGE,
      ...wrong(),
      'outside.js': WRONG,
      'src/main.js': `import a from '${specifier}'; console.log(a);`
    });
    const config = { resolve: { alias: { '~': at() } } };
    await expect(viteBuild(vite, [nodeResolve({ jail: at('src') })], config)).rejects.toThrow(
      'outside `jail`'
    );
    const code = await (await viteServe(vite, [nodeResolve({ jail: at('src') })], config)).crawl();
    expect([code.includes('WRONG'), code.includes('HTTP 500')]).toEqual([false, true]);
  });

  test.each(["@import '../outside.css';", "a { background: url('../outside.svg') }"])(
    'jail refuses %s',
    async (css) => {
      const at = plantApp({
        ...PAGE,
        'outside.css': 'b { top: 0 }',
        'outside.svg': '<svg/>',
        'src/a.css': css,
        'src/main.js': "import './a.css';"
      });
      await expect(viteBuild(vite, [nodeResolve({ jail: at('src') })])).rejects.toThrow('outside `jail`');
    }
  );

  test('jail refuses an asset named by new URL()', async () => {
    const at = plantApp({
      ...PAGE,
      'outside.svg': '<svg/>',
      'src/main.js': "console.log(new URL('../outside.svg', import.meta.url));"
    });
    await expect(viteBuild(vite, [nodeResolve({ jail: at('src') })])).rejects.toThrow('outside `jail`');
  });

  describe('jail judges all that is written', () => {
    const script = '<script type="module" src="./main.js"></script>';
    function plantPage(html, main = '') {
      const at = plantApp({
        'outside.png': 'OUTSIDE',
        'outside.js': 'postMessage("OUTSIDE");',
        'outside.scss': 'a { content: "OUTSIDE" }',
        'app/index.html': html,
        'app/main.js': main,
        'app/inside.png': 'INSIDE',
        'app/inside.js': 'postMessage("INSIDE");',
        'app/a.scss': "@use '../outside';",
        'app/worker.js': "import '../outside.js';"
      });
      return [[nodeResolve({ jail: at('app') })], { root: at('app') }];
    }

    test.each([
      ['<img src="../outside.png">'],
      ['<img src="../outside.png?inline">'],
      ['<img srcset="inside.png 1x, ../outside.png 2x">'],
      ['<link rel="icon" href="../outside.png">'],
      ['<p style="background: url(../outside.png)">'],
      [script, "import text from '../outside.png?raw'; console.log(text);"],
      [script, "import './a.scss';"],
      [script, "new Worker(new URL('./worker.js', import.meta.url));"],
      [script, "import Start from './worker.js?worker&inline'; new Start();"],
      [script, "console.log(import.meta.glob('../*.js'));"]
    ])('%s %s', async (html, main) => {
      await expect(viteBuild(vite, ...plantPage(html, main))).rejects.toThrow('outside `jail`');
    });

    test('what is inside is written as without it', async () => {
      const main = "new Worker(new URL('./inside.js', import.meta.url));";
      const [plugins, config] = plantPage(`<img src="inside.png">${script}`, main);
      expect(await viteBuild(vite, plugins, config)).toBe(await viteBuild(vite, [], config));
    });

    test('and refuses to build from `rollupOptions.plugins`', async () => {
      const [plugins, config] = plantPage(script);
      const build = { rollupOptions: { plugins } };
      await expect(viteBuild(vite, [], { ...config, build })).rejects.toThrow(
        "Move it to Vite's own `plugins`"
      );
    });
  });

  test('jail holds inside a pre-bundled dependency', async () => {
    const at = plantApp({
      ...wrong(),
      'app/index.html': PAGE['index.html'],
      'app/package.json': {},
      'app/src/main.js': "import a from 'mid'; console.log(a);",
      ...installed('mid', {}, { 'index.js': "export { default } from 'dep';" }, 'app/node_modules')
    });
    const code = await (
      await viteServe(vite, [nodeResolve({ jail: at('app') })], { root: at('app') })
    ).crawl();
    expect([code.includes('WRONG'), code.includes('outside `jail`')]).toEqual([false, true]);
  });

  test('tsconfig paths', async () => {
    plantApp({
      ...PAGE,
      'src/main.js': "import a from '@/a'; console.log(a);",
      'src/a.ts': RIGHT,
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } }
    });
    expect(await viteBuild(vite, [nodeResolve({ tsconfig: true })])).toContain('RIGHT');
    expect(await (await viteServe(vite, [nodeResolve({ tsconfig: true })])).crawl()).toContain('RIGHT');
  });

  test("getPackageInfoForId answers for Vite's ids, pre-bundled ones too", async () => {
    const at = appUsing(right());
    const plugin = nodeResolve();
    const names = [];
    const reader = {
      name: 'reader',
      transform: (_code, id) => void names.push(plugin.getPackageInfoForId(id)?.packageJson.name)
    };
    await viteBuild(vite, [plugin, reader]);
    expect(names).toEqual(expect.arrayContaining(['app', 'mid', 'dep']));
    const { server, crawl } = await viteServe(vite, [plugin]);
    await crawl();
    const { id } = await server.environments.client.pluginContainer.resolveId('mid', at('src/main.js'));
    expect(id).toContain('.vite/deps');
    expect(plugin.api.getPackageInfoForId(id).root).toBe(at('node_modules/mid'));
  });

  test('a failed build gets advice', async () => {
    appUsing(right(), 'dpe');
    const logs = [];
    await expect(viteBuild(vite, [nodeResolve()], { logs })).rejects.toThrow('dpe');
    expect(logs.join()).toContain('Did you mean "dep"?');
  });
});
