// Each command that we offer is run as written, by the real package manager, against a registry of the test's own.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { build } from '../support/rollup.js';
import { plantApp, under } from '../support/tree.js';
import { hostPath, pack, run } from './programs.js';

const onNode = (file) => `"${process.execPath}" "${hostPath(file)}"`;
const MANAGERS = [
  { name: 'npm', program: 'npm', marker: {} },
  {
    name: 'pnpm',
    program: onNode('pnpm/bin/pnpm.cjs'),
    marker: { 'pnpm-lock.yaml': "lockfileVersion: '9.0'" }
  },
  { name: 'Yarn 1', program: onNode('yarn1/bin/yarn.js'), marker: { 'yarn.lock': '' } },
  {
    name: 'Yarn 4',
    program: onNode('@yarnpkg/cli-dist/bin/yarn.js'),
    marker: { 'yarn.lock': '', '.yarnrc.yml': 'nodeLinker: node-modules' }
  },
  {
    name: 'Bun',
    program: hostPath('@oven/bun-linux-x64-baseline/bin/bun'),
    marker: { 'bun.lock': '{ "lockfileVersion": 1, "workspaces": { "": {} }, "packages": {} }' }
  }
];

const packageOf = (name, origin, more) => ({
  'package.json': { name, version: '1.0.0', type: 'module', ...more },
  'index.js': `console.log('${origin}');`
});

/** Offers a package named "kit". Gives the settings that send every package manager there. */
async function serveKit(at) {
  at.write(under('.kit', packageOf('kit', 'FETCHED')));
  const tarball = fs.readFileSync(await pack(at('.kit')));
  const server = http.createServer(({ url, headers }, response) => {
    const dist = {
      tarball: `http://${headers.host}/kit/-/kit-1.0.0.tgz`,
      shasum: createHash('sha1').update(tarball).digest('hex')
    };
    const versions = { '1.0.0': { name: 'kit', version: '1.0.0', dist } };
    const about = {
      name: 'kit',
      'dist-tags': { latest: '1.0.0' },
      versions,
      time: { '1.0.0': '2020-01-01T00:00:00Z' }
    };
    if (url.endsWith('.tgz')) response.end(tarball);
    else
      response
        .writeHead(url === '/kit' ? 200 : 404, { 'content-type': 'application/json' })
        .end(JSON.stringify(about));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const registry = `http://127.0.0.1:${server.address().port}/`;
  const cache = at('.cache');
  return {
    npm_config_registry: registry,
    NPM_CONFIG_REGISTRY: registry,
    BUN_CONFIG_REGISTRY: registry,
    npm_config_cache: cache,
    npm_config_store_dir: cache,
    npm_config_cache_dir: cache,
    BUN_INSTALL_CACHE_DIR: cache,
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    CI: undefined,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: '127.0.0.1',
    YARN_CACHE_FOLDER: cache,
    YARN_GLOBAL_FOLDER: cache,
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false'
  };
}

describe.each(MANAGERS)('$name', ({ name, program, marker }) => {
  const workspace = (manifest) => ({
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'], ...manifest },
    ...(name === 'pnpm' && { 'pnpm-workspace.yaml': 'packages:\n  - packages/*' })
  });

  /** Runs the first command of each round's advice. Gives the bundle. */
  async function follow(files, { input = 'src/main.js', mode = 'development', rounds = 1 } = {}) {
    const at = plantApp({ [input]: "import 'kit';", ...marker, ...files });
    const env = { ...(await serveKit(at)), NODE_ENV: mode };
    env.YARN_REGISTRY = name === 'Yarn 1' ? env.npm_config_registry : undefined;
    vi.stubEnv('NODE_ENV', mode);
    onTestFinished(() => vi.unstubAllEnvs());
    for (let round = 0; round < rounds; round++) {
      const { infos } = await build([nodeResolve()], { input });
      const [, words, folder = '.'] = /[Rr]un `\w+ (.*?)`(?: in (.*?)[.,](?: |$))?/m.exec(infos[0].message);
      expect(infos[0].message).toContain(`\`${name.split(' ')[0].toLowerCase()} ${words}\``);
      await run('sh', ['-c', `${program} ${words}`], { cwd: path.resolve(folder), env });
    }
    const { code, infos } = await build([nodeResolve()], { input });
    expect(infos).toEqual([]);
    return code;
  }

  test('adds a package to the root of a workspace', async () =>
    expect(await follow({ ...workspace(), ...under('packages/a', packageOf('a', '')) })).toContain(
      'FETCHED'
    ));

  test('installs a devDependency under NODE_ENV=production', async () => {
    const files = { 'package.json': { name: 'app', devDependencies: { kit: '1.0.0' } } };
    expect(await follow(files, { mode: 'production' })).toContain('FETCHED');
  });

  test('links a sibling, and does not fetch its name', async () => {
    const files = {
      ...workspace(),
      ...under('packages/kit', packageOf('kit', 'SIBLING')),
      'packages/app/package.json': { name: 'app', version: '1.0.0' }
    };
    expect(await follow(files, { input: 'packages/app/main.js' })).toContain('SIBLING');
  });

  test("runs a sibling's build script", async () => {
    const scripts = { build: 'cp index.js built.js' };
    const files = {
      ...workspace(),
      ...under('packages/kit', packageOf('kit', 'BUILT', { exports: './built.js', scripts }))
    };
    expect(await follow(files, { rounds: 2 })).toContain('BUILT');
  });
});
