import { expect, test } from 'vitest';
import { evaluate } from '../support/rollup.js';
import { installed, plant } from '../support/tree.js';
import { hostPath, pack, PROJECT, read, registry, run, runNode } from './programs.js';

const PNPM = hostPath('pnpm/bin/pnpm.cjs');
const YARN = hostPath('@yarnpkg/cli-dist/bin/yarn.js');
const UPSTREAM = '@rollup/plugin-node-resolve';

const BUILD = `
  import fs from 'node:fs';
  import { rollup } from 'rollup';
  import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
  const report = { found: createResolver().findPackage('hidden', import.meta.url)?.packageJson.version };
  for (const [name, input, options] of [['plain', 'main.js', { duplicates: 'warn' }], ['deduped', 'main.js', { dedupe: ['shared'] }], ['sloppy', 'sloppy.js']]) {
    const logs = [];
    const bundle = await rollup({ input, plugins: [nodeResolve(options)], onLog: (level, log) => logs.push(log.message) });
    report[name] = { code: (await bundle.generate({})).output[0].code, logs: logs.join() };
  }
  fs.writeFileSync('report.json', JSON.stringify(report));`;

/** A workspace whose packages arrive as tarballs, so that the package manager lays them out as its own. */
async function plantWorkspace() {
  const reexport = (name) => ({ 'index.js': `export { default } from '${name}';` });
  const at = plant({
    ...installed(
      'shared',
      { version: '1.0.0', exports: './index.js' },
      { 'index.js': 'export default 1;' },
      'v1'
    ),
    ...installed(
      'shared',
      { version: '2.0.0', exports: './index.js' },
      { 'index.js': 'export default 2;' },
      'v2'
    ),
    ...installed('peer', { version: '1.0.0', peerDependencies: { shared: '*' } }, reexport('shared'), 'v1'),
    ...installed('hidden', { version: '3.0.0', exports: {} }, [], 'v1')
  });
  const file = async (folder) => `file:${await pack(folder && at(folder))}`;
  const dependencies = {
    shared: await file('v2/shared'),
    peer: await file('v1/peer'),
    hidden: await file('v1/hidden'),
    ui: 'workspace:*',
    rollup: '3.30.0',
    'rollup-plugin-fast-resolve': await file()
  };
  at.write({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'pnpm-workspace.yaml': 'packages: [packages/*]\nhoist: false\n',
    'yarn.lock': '',
    ...installed(
      'ui',
      { version: '1.0.0', dependencies: { shared: await file('v1/shared') } },
      { ...reexport('shared'), 'sloppy.js': "import 'peer';" },
      'packages'
    ),
    ...installed(
      'app',
      { type: 'module', dependencies },
      {
        'main.js': ['shared', 'peer', 'ui']
          .map((name) => `export { default as ${name} } from '${name}';`)
          .join(''),
        'sloppy.js': "import 'ui/sloppy'; import './src/own.js';",
        'src/own.js': "import 'local';",
        'build.js': BUILD
      },
      'packages'
    )
  });
  return at;
}

/** Written after the install, which would clear it away. */
const OWN_PACKAGE = { 'packages/app/src/node_modules/local/index.js': "console.log('local');" };

async function checkReport(undeclared) {
  const { found, plain, deduped, sloppy } = JSON.parse(read('packages/app/report.json'));
  expect(found).toBe('3.0.0');
  expect({ ...(await evaluate(plain.code)) }).toEqual({ shared: 2, peer: 2, ui: 1 });
  expect(plain.logs).toContain('"shared" is bundled from 2 places');
  expect({ ...(await evaluate(deduped.code)) }).toEqual({ shared: 2, peer: 2, ui: 2 });
  expect(deduped.logs).toBe('');
  expect(sloppy.code).toContain("console.log('local')");
  expect(sloppy.logs).toMatch(undeclared);
}

async function yarnSettings(at) {
  const url = await registry();
  return {
    YARN_NPM_REGISTRY_SERVER: url,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(url).hostname,
    YARN_GLOBAL_FOLDER: at('yarn-home'),
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_NPM_MINIMAL_AGE_GATE: '0'
  };
}

test('a pnpm workspace', async () => {
  const at = await plantWorkspace();
  await runNode([PNPM, 'install', '--no-frozen-lockfile', '--store-dir', at('store')]);
  at.write(OWN_PACKAGE);
  await runNode(['build.js'], { cwd: at('packages/app') });
  await checkReport(/`dedupe: \['peer'\]`/);
});

test("a Yarn Plug'n'Play project", async () => {
  const at = await plantWorkspace();
  const env = await yarnSettings(at);
  await runNode([YARN, 'install'], { env });
  at.write(OWN_PACKAGE);
  await runNode([YARN, 'node', 'build.js'], { cwd: at('packages/app'), env });
  await checkReport(/Yarn refused it: .*tried to access peer, but it isn't declared/);
});

const TARBALL = 'file:./rollup-plugin-fast-resolve-16.2.0.tgz';

test.each([
  ['npm', { devDependencies: { [UPSTREAM]: TARBALL }, overrides: { [UPSTREAM]: `$${UPSTREAM}` } }],
  ['pnpm', { pnpm: { overrides: { [UPSTREAM]: TARBALL } } }],
  ['yarn', { resolutions: { [UPSTREAM]: TARBALL } }]
])(
  "the manual's override for %s replaces a tool's copy in a project that is already installed",
  async (manager, fields) => {
    expect(read(`${PROJECT}/docs/migrating.md`).replace(/\s/g, '')).toContain(JSON.stringify(fields));
    const tool = { version: '1.0.0', dependencies: { [UPSTREAM]: '^15.0.0' } };
    const at = plant({
      ...installed(
        'tool',
        tool,
        { 'index.js': `console.log(typeof require('${UPSTREAM}').createResolver);` },
        '.'
      ),
      'main.js': "require('tool');"
    });
    await pack();
    const manifest = { dependencies: { tool: `file:${await pack(at('tool'))}` } };
    const env = manager === 'yarn' ? await yarnSettings(at) : {};
    async function installAndRun(more) {
      at.write({ 'package.json': { ...manifest, ...more } });
      if (manager === 'npm') await run('npm', ['install', '--prefer-offline']);
      else if (manager === 'pnpm')
        await runNode([PNPM, 'install', '--no-frozen-lockfile', '--store-dir', at('store')]);
      else await runNode([YARN, 'install'], { env });
      return (
        await runNode(manager === 'yarn' ? [YARN, 'node', 'main.js'] : ['main.js'], { env })
      ).stdout.trim();
    }
    expect([await installAndRun({}), await installAndRun(fields)]).toEqual(['undefined', 'function']);
  }
);
