import fs from 'node:fs';
import { expect, test } from 'vitest';
import { link, plant, under } from '../support/tree.js';
import { hostPath, pack, PROJECT, read, recipe, registry, run, runNode } from './programs.js';

const pnpm = async (args, cwd) =>
  runNode([hostPath('pnpm/bin/pnpm.cjs'), ...args], {
    cwd,
    env: { npm_config_registry: await registry(), CI: '' }
  });
const version = (name) => JSON.parse(read(hostPath(`${name}/package.json`))).version;

const SOURCES = {
  'index.ts': `import 'normalize.css/normalize.css';
    import get from 'lodash/get';
    import { Kind } from 'graphql/language';
    export { shout } from '@/words';
    export { Kind };
    export const first = ({ a, ...rest }: { a: string; b: number }): string => a + get(rest, 'b');`,
  'words.ts': `import { type Word, loud } from '@acme/text';
    export const shout = (word: Word): Word => loud(word);`,
  'modules.d.ts': "declare module '*.css'; declare module 'lodash/get';"
};

test('the library is packed in a pnpm workspace, and works where it is installed', async () => {
  const dependencies = {
    '@acme/text': 'workspace:*',
    tslib: '2',
    ...Object.fromEntries(['graphql', 'lodash', 'normalize.css'].map((name) => [name, version(name)]))
  };
  const compilerOptions = {
    ...JSON.parse(recipe('A library', 'json')),
    target: 'es2015',
    lib: ['es2022'],
    module: 'esnext',
    moduleResolution: 'bundler',
    importHelpers: true,
    paths: { '@/*': ['./src/*'] }
  };
  const at = plant({
    'repo/package.json': { name: 'repo', private: true },
    'repo/pnpm-workspace.yaml': 'packages: [ui, text]',
    ...under('repo/text', {
      'package.json': { name: '@acme/text', version: '1.0.0' },
      'index.js': 'exports.loud = (word) => word.toUpperCase();',
      'index.d.ts': 'export type Word = string; export declare function loud(word: Word): Word;'
    }),
    ...under('repo/ui', {
      'package.json': {
        name: '@acme/ui',
        version: '1.0.0',
        files: ['dist', '!dist/types'],
        exports: { import: './dist/index.mjs', require: './dist/index.cjs' },
        dependencies
      },
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'rollup.config.mjs': recipe('A library'),
      ...under('src', SOURCES)
    })
  });
  await pnpm(['install', '--prefer-offline'], at('repo'));
  at.write({
    'repo/node_modules/rollup-plugin-fast-resolve': link(PROJECT),
    'repo/node_modules/rollup-plugin-css-only': link(hostPath('rollup-plugin-css-only')),
    'repo/node_modules/rollup-plugin-dts': link(`${PROJECT}/node_modules/rollup-plugin-dts`),
    'repo/node_modules/@rollup/plugin-typescript': link(`${PROJECT}/node_modules/@rollup/plugin-typescript`)
  });
  const { stderr } = await runNode([hostPath('rollup/dist/bin/rollup'), '-c', '--failAfterWarnings'], {
    cwd: at('repo/ui')
  });
  expect(stderr).not.toContain('[plugin');
  await pnpm(['pack', '--pack-destination', at()], at('repo/ui'));

  const use = "console.log(ui.shout('a'), ui.first({ a: 'b', b: 1 }), ui.Kind === graphql.Kind);";
  const imports = "import * as ui from '@acme/ui'; import * as graphql from 'graphql';";
  at.write(
    under('user', {
      'package.json': {},
      'a.mjs': `${imports} ${use}`,
      'a.cjs': `const ui = require('@acme/ui'); const graphql = require('graphql'); ${use}`,
      'typed.mts': `${imports} export const word: string = ui.shout('a');\n// @ts-expect-error\nui.shout(1);`
    })
  );
  const tarballs = [at('acme-ui-1.0.0.tgz'), await pack(at('repo/text'))];
  process.chdir(at('user'));
  await run('npm', ['install', '--prefer-offline', ...tarballs]);
  for (const file of ['a.mjs', 'a.cjs']) expect((await runNode([file])).stdout).toBe('A b1 true\n');
  await runNode([
    `${PROJECT}/node_modules/typescript/bin/tsc`,
    '--strict',
    '--noEmit',
    '--module',
    'node16',
    'typed.mts'
  ]);

  process.chdir('node_modules/@acme/ui/dist');
  expect(fs.readdirSync('.')).toEqual(['index.cjs', 'index.d.cts', 'index.d.mts', 'index.mjs', 'style.css']);
  expect(read('style.css')).toContain('normalize.css');
  expect(read('index.mjs')).toMatch(/from 'tslib'.*from '@acme\/text'/s);
  expect(read('index.d.mts')).toContain("import { Word } from '@acme/text'");
});
