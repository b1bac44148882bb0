import fs from 'node:fs';
import { expect, test } from 'vitest';
import { installed, link, plant } from '../support/tree.js';
import { hostPath, pack, PROJECT, read, run } from './programs.js';

const OWN_NAME = 'rollup-plugin-fast-resolve';
const UPSTREAM_NAME = '@rollup/plugin-node-resolve';
const bin = (name) => `${PROJECT}/node_modules/.bin/${name}`;

/** A repository of the files as they are now, committed or not. */
async function repository(at) {
  const { stdout } = await run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
    cwd: PROJECT
  });
  for (const file of stdout.trim().split('\n')) {
    if (fs.existsSync(`${PROJECT}/${file}`)) fs.cpSync(`${PROJECT}/${file}`, at(`repository/${file}`));
  }
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: at('repository')
    });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Snapshot']]) await git(...args);
  return `git+file://${at('repository')}`;
}

test.each([
  ['a tarball', async () => `file:${await pack()}`],
  ['a git URL', repository]
])('it installs from %s under both names', async (_title, sourceOf) => {
  const at = plant({
    'app/package.json': {},
    'app/src/main.js': "export { default } from 'dep'; import 'dpe';"
  });
  const source = await sourceOf(at);
  process.chdir(at('app'));
  await run('npm', ['install', '--prefer-offline', 'rollup@4', source, `${UPSTREAM_NAME}@${source}`]);
  at.write(installed('dep', {}, undefined, 'app/node_modules'));
  for (const plugin of ['node-resolve', 'fast-resolve', `${OWN_NAME}/legacy`]) {
    const { stdout, stderr } = await run('node_modules/.bin/rollup', ['src/main.js', '-p', plugin]);
    expect(stdout).toContain('dep/index.js');
    expect(stderr).toContain('Did you mean "dep"?');
  }
  expect(JSON.parse(read(`node_modules/${UPSTREAM_NAME}/package.json`)).name).toBe(OWN_NAME);
});

test('publint, arethetypeswrong and tsc accept the package', async () => {
  const usage = `const options: RollupNodeResolveOptions = { extensions: DEFAULTS.extensions, trace: [/a/] };
    const info: PackageInfo | undefined = nodeResolve(options).getPackageInfoForId('a');
    const result = createResolver({ tsconfig: true }).resolve('a');
    export const all: [Plugin[], unknown, string] = [[plugin(), legacy({ jsnext: true })], info, result.kind === 'file' ? result.path : ''];
    const list = [nodeResolve()];
    list.push({ name: 'other' } as Plugin);
    export const members: [string, unknown, unknown, string[]] = [nodeResolve().version, nodeResolve().api.getPackageInfoForId('a'), DEFAULTS.customResolveOptions, result.notes.map((note) => note.code)];
    export const required: Plugin & NodeResolveApi = nodeResolve() as NodeResolvePlugin & NodeResolveApi;
    export type Named = [NodeResolvePlugin, ResolverOptions, Resolution, StandaloneResolver];
    // @ts-expect-error An id is a string.
    nodeResolve().getPackageInfoForId(1);
    // @ts-expect-error A number is no list.
    plugin({ extensions: 1 });`;
  const named = `import { createResolver, DEFAULTS, nodeResolve, type PackageInfo, type RollupNodeResolveOptions } from '${OWN_NAME}';
    import type { NodeResolveApi, NodeResolvePlugin, Resolution, ResolverOptions, StandaloneResolver } from '${OWN_NAME}';
    import type { Plugin } from 'rollup';`;
  const at = plant({
    'a.mts': `import plugin from '${OWN_NAME}'; import legacy from '${OWN_NAME}/legacy'; ${named} ${usage}`,
    'b.cts': `import plugin = require('${OWN_NAME}'); import legacy = require('${OWN_NAME}/legacy'); ${named} ${usage}`,
    'config.mts': `import { nodeResolve } from '${OWN_NAME}'; export default { plugins: [nodeResolve()] };`,
    'old.mts': `import resolve from '${OWN_NAME}/legacy'; export default { plugins: [resolve()] };`,
    'memory.mts': `import fs from 'node:fs'; import { memfs } from 'memfs'; import { nodeResolve } from '${OWN_NAME}'; nodeResolve({ fs }); nodeResolve({ fs: memfs().fs }); nodeResolve({ fs: memfs().vol });`,
    'package.json': {}
  });
  const tarball = await pack();
  expect((await run(bin('publint'), ['run', tarball, '--strict'])).stdout).toContain('All good');
  expect((await run(bin('attw'), [tarball, '--no-definitely-typed'])).stdout).toContain('No problems found');
  await run('npm', ['install', '--prefer-offline', 'rollup@4', tarball]);
  const compile = async (...args) =>
    (
      await run(bin('tsc'), [
        '--strict',
        '--declaration',
        '--outDir',
        'out',
        '--lib',
        'esnext',
        ...args
      ]).catch((error) => error)
    ).stdout;
  // No DOM or Node types, and `skipLibCheck` is off.
  expect(await compile('--module', 'node16', 'a.mts', 'b.cts', 'config.mts', 'old.mts')).toBe('');
  expect(
    await compile('--module', 'esnext', '--moduleResolution', 'bundler', 'a.mts', 'config.mts', 'old.mts')
  ).toBe('');
  at.write({
    'node_modules/memfs': link(`${PROJECT}/node_modules/memfs`),
    'node_modules/@types/node': link(`${PROJECT}/node_modules/@types/node`)
  });
  expect(await compile('--module', 'node16', '--types', 'node', '--skipLibCheck', 'memory.mts')).toBe('');
});

test('a config for Vite 8 or Rolldown compiles where Rollup is not installed', async () => {
  const config = (host) => `import { defineConfig } from '${host}'; import { nodeResolve } from '${OWN_NAME}';
    export default defineConfig({ plugins: [nodeResolve()] });`;
  const at = plant({
    'vite.config.mts': config('vite'),
    'rolldown.config.mts': config('rolldown'),
    'node_modules/vite': link(hostPath('vite8')),
    'node_modules/rolldown': link(hostPath('rolldown'))
  });
  for (const name of ['package.json', 'types'])
    fs.cpSync(`${PROJECT}/${name}`, at(`node_modules/${OWN_NAME}/${name}`), { recursive: true });
  const flags = ['--strict', '--skipLibCheck', '--noEmit', '--module', 'nodenext'];
  const compiled = run(bin('tsc'), [...flags, 'vite.config.mts', 'rolldown.config.mts']);
  expect((await compiled.catch((error) => error)).stdout).toBe('');
});
