import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { plantSample } from '../support/samples.js';
import { installed, plantApp } from '../support/tree.js';

async function adviceOn(options, more) {
  const { infos } = await build([nodeResolve(options)], { input: 'main.js', ...more });
  return infos.map(({ message }) => message).join('\n');
}

test.each([
  [
    'pnpm-global-store-undeclared-import',
    /is installed in \S+node_modules.\.pnpm.node_modules.*`modulePaths: /s
  ],
  ['conditions-wrap-subpaths', /nested inside a condition.*That also mends "kit\/extra"/s],
  [
    'peer-too-old-for-subpath',
    /"schema" 3\.22\.0 is outside the range that "bridge" asks for.*npm install "schema@/s
  ],
  [
    'peer-too-new-for-name',
    /"schema" 4\.1\.0 is outside the range that "forms" asks for.*package\.json asks for 4\./s
  ],
  ['globals-provided-in-comment', /uses what only Node has/, { output: { format: 'iife' } }],
  ['globals-typeof-other', /uses what only Node has/, { output: { format: 'iife' } }],
  ['advice-pnpm-non-member', /Run `pnpm install --ignore-workspace`/, { input: './main.js' }],
  ['advice-dev-engines', /Run `pnpm install`/]
])('%s', async (id, words, more) => {
  const { options } = plantSample(id, 'app');
  expect(await adviceOn(options, more)).toMatch(words);
});

test.each([
  [{ name: 'yarn', version: '1.22.22' }, '`yarn add -W absent`'],
  [[{ name: 'yarn', version: '^4' }], '`yarn add absent`'],
  [{ name: 'bun' }, '`bun add absent`']
])('devEngines.packageManager %j takes %s', async (packageManager, command) => {
  plantApp({
    'package.json': { workspaces: [], devEngines: { packageManager } },
    'main.js': "import 'absent';"
  });
  expect(await adviceOn({})).toContain(command);
});

test("a member of pnpm's workspace takes a plain install", async () => {
  plantApp({
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    ...installed('ui', { dependencies: { absent: '1' } }, { 'main.js': "import 'absent';" }, 'packages')
  });
  expect(await adviceOn({ rootDir: 'packages/ui' }, { input: './main.js' })).toContain('`pnpm install`');
});

test.each(['1', 'workspace:*'])('a version is not blamed where the importer asks for %s', async (range) => {
  plantApp({
    'package.json': { dependencies: { dep: range } },
    'main.js': "import 'dep/absent';",
    ...installed('dep', { version: '1.0.0', exports: './index.js' })
  });
  expect(await adviceOn({})).toMatch(/^(?!.*range).*is not exported/s);
});
