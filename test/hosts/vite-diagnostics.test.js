import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { plantSample } from '../support/samples.js';
import { installed, link, plantApp } from '../support/tree.js';
import { PAGE, viteBuild, VITES, viteServe } from './vite-support.js';

const FILES = {
  ...PAGE,
  ...installed(
    'chart',
    { exports: { '.': './index.js', './tools': { custom: './tools.js' } } },
    { 'index.js': '', 'look.css': '.FIXED { color: red }', 'tools.js': "console.log('FIXED');" }
  ),
  ...installed('broken', { main: 'lib.cjs' }, { 'lib.js': "console.log('FIXED');" })
};
const EXPOSED = { packages: { chart: { manifest: { exports: { './look.css': './look.css' } } } } };

const FAILURES = [
  ['chart/look.css', "exports: { './look.css': './look.css' }", EXPOSED],
  ['chart/tools', "`exportConditions: ['custom']`", { exportConditions: ['custom'] }],
  ['broken', "manifest: { main: './lib.js' }", { packages: { broken: { manifest: { main: './lib.js' } } } }]
];

describe.each(VITES)('Vite $version', ({ vite }) => {
  test.each(FAILURES)(
    'a build is told what to do about %s, and that works',
    async (specifier, words, options) => {
      plantApp({ ...FILES, 'src/main.js': `import '${specifier}';` });
      const logs = [];
      await expect(viteBuild(vite, [nodeResolve()], { logs })).rejects.toThrow();
      expect(logs.filter((line) => line.includes(words))).toHaveLength(1);
      expect(await viteBuild(vite, [nodeResolve(options)])).toContain('FIXED');
    }
  );

  test.each(FAILURES)('so is a dev server about %s', async (specifier, words, options) => {
    plantApp({ ...FILES, 'src/main.js': `import '${specifier}';` });
    const logs = [];
    expect(await (await viteServe(vite, [nodeResolve()], { logs })).crawl()).toContain('HTTP 500');
    expect(logs.join()).toContain(words);
    expect(await (await viteServe(vite, [nodeResolve(options)])).crawl()).toContain('FIXED');
  });

  test.each(['@/components/Buton.js', 'components/Buton.js', '~/Buton.js'])(
    'a dev server explains %s by the path that its alias leads to',
    async (specifier) => {
      const at = plantApp({
        ...PAGE,
        'src/main.js': `import '${specifier}';`,
        'src/components/Button.js': ''
      });
      const alias = { '@': at('src'), components: at('src/components'), '~': '/src/components' };
      const logs = [];
      await (await viteServe(vite, [nodeResolve()], { logs, resolve: { alias } })).crawl();
      expect(logs.join()).not.toMatch(/no package|npm install/);
      if (specifier[0] !== '~') expect(logs.join()).toMatch(/Did you mean ".*Button\.js"/);
    }
  );

  test('a dev server names the condition that leads to unpublished source', async () => {
    const exports = { development: './src/index.ts', default: './dist/index.js' };
    plantApp({
      ...PAGE,
      'src/main.js': "import 'dep';",
      ...installed('dep', { exports }, { 'dist/index.js': "console.log('FIXED');" })
    });
    const logs = [];
    expect(await (await viteServe(vite, [nodeResolve()], { logs })).crawl()).toContain('HTTP 500');
    const advice = logs.find((line) => line.includes('"development"'));
    expect(advice ?? logs.join()).toMatch('Vite switches');
    expect(advice).not.toContain('reinstall');
    const options = new Function(`return { ${/`(packages: .*?)`/.exec(advice)[1]} };`)();
    expect(await (await viteServe(vite, [nodeResolve(options)])).crawl()).toContain('FIXED');
  });

  test.each(['css', 'scss'])(
    '`packages` reaches an @import in %s, as the diagnostic says',
    async (language) => {
      const rule = language === 'css' ? '@import' : '@use';
      plantApp({
        ...FILES,
        'src/main.js': `import './a.${language}';`,
        [`src/a.${language}`]: `${rule} 'chart/look.css';`
      });
      const logs = [];
      await expect(viteBuild(vite, [nodeResolve()], { logs })).rejects.toThrow();
      expect(logs.join()).toContain(FAILURES[0][1]);
      expect(await viteBuild(vite, [nodeResolve(EXPOSED)])).toContain('.FIXED');
      expect(await (await viteServe(vite, [nodeResolve(EXPOSED)])).crawl()).toContain('.FIXED');
    }
  );

  test("an edit of a referenced config's paths is picked up in dev", async () => {
    const config = (target) => ({
      compilerOptions: { composite: true, paths: { alias: [target] } },
      include: ['src']
    });
    const at = plantApp({
      ...PAGE,
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': config('./src/old.js'),
      'src/main.js': "import 'alias';",
      'src/old.js': "console.log('OLD');",
      'src/new.js': "console.log('NEW');"
    });
    const { crawl } = await viteServe(vite, [nodeResolve({ tsconfig: true })]);
    expect(await crawl()).toContain('OLD');
    await expect
      .poll(() => (at.write({ 'tsconfig.app.json': config('./src/new.js') }), crawl()), {
        interval: 300,
        timeout: 5000
      })
      .toContain('NEW');
  });

  const MAIN = { rollupOptions: { input: 'main.js' } };

  test.each([
    ['a name', undefined],
    ['a default', "import server from 'server'; export const drain = () => (server, 'drained');"]
  ])('an optional peer that is absent is named, and `fallback` mends it: %s', async (_title, code) => {
    const { at } = plantSample('absent-optional-peer-in-vite');
    if (code) at.write({ 'node_modules/logger/shared.js': code });
    const logs = [];
    await viteBuild(vite, [nodeResolve()], { logs, build: MAIN }).catch(() => {});
    expect(logs.filter((line) => line.includes('optional peer dependency of "logger"'))).toEqual([
      expect.stringContaining('Run `npm install server`, or add `fallback: { server: false }`.')
    ]);
    const mended = await viteBuild(vite, [nodeResolve({ fallback: { server: false } })], { build: MAIN });
    expect(String(execFileSync(process.execPath, ['--input-type=module', '-e', mended]))).toBe('drained\n');
  });

  test('an optional peer that is only tried gets no advice', async () => {
    const { at } = plantSample('absent-optional-peer-in-vite');
    at.write({
      'node_modules/logger/shared.js': "export const drain = () => import('server').catch(() => {});"
    });
    const logs = [];
    await viteBuild(vite, [nodeResolve()], { logs, build: MAIN });
    expect(logs.join()).not.toContain('optional peer');
  });

  test("`packages` may name the project's own package, or a linked one", async () => {
    const { at, options } = plantSample('own-package-named-in-vite-is-never-met');
    at.write({
      'src/policy.js': "import 'ui';",
      ...installed('ui', {}, undefined, 'packages'),
      'node_modules/ui': link('../packages/ui')
    });
    const [logs, packages] = [[], { ...options.packages, ui: { as: 'import' }, absent: {} }];
    await viteBuild(vite, [nodeResolve({ ...options, packages })], { logs, build: MAIN });
    expect(logs.filter((line) => line.includes('never met'))).toEqual([expect.stringContaining('"absent"')]);
  });

  test('with an option in use, nobody suggests removing the plugin', async () => {
    plantApp({ ...PAGE, 'src/main.js': 'console.log(1);' });
    const logs = [];
    await viteBuild(vite, [nodeResolve({ platform: 'browser' })], { logs });
    expect(logs.filter((line) => line.includes('remove the plugin'))).toEqual([]);
  });

  test.each([
    ['browser', false, 'WEB'],
    ['browser', true, 'NODE'],
    ['node', false, 'WEB'],
    ['node', true, 'NODE']
  ])('`platform: %s` leaves each environment its side (SSR: %s)', async (platform, ssr, side) => {
    const sides = { 'web.js': "console.log('WEB');", 'node.js': "console.log('NODE');" };
    plantApp({
      ...PAGE,
      'src/main.js': "import 'dep';",
      ...installed('dep', { exports: { node: './node.js', browser: './web.js' } }, sides)
    });
    const bundleAll = { name: 'server', config: () => ({ ssr: { noExternal: true } }) };
    expect(await viteBuild(vite, [nodeResolve({ platform }), bundleAll], { ssr })).toContain(side);
  });
});
