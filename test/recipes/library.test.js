import fs from 'node:fs';
import { expect, test } from 'vitest';
import { pack, read, run, runNode } from '../hosts/programs.js';
import { plant, under } from '../support/tree.js';
import { ADVICE, blocksOf, cook, pnpm } from './cook.js';

const [TSCONFIG, FIELDS] = blocksOf('A library', 'json').map((text) => JSON.parse(text));

const SOURCES = {
  'index.ts': `import 'normalize.css/normalize.css';
    import './own.css';
    import get from 'lodash/get';
    export { Kind } from 'graphql';
    export { shout, pad } from '@/words';
    export const first = ({ a, ...rest }: { a: string; b: number }): string => a + get(rest, 'b');`,
  'words.ts': `import { type Word, loud } from '@acme/text';
    import { type Width, widen } from '@acme/private';
    export const shout = (word: Word): Word => loud(word);
    export const pad = (width: Width): string => widen(width);`,
  'own.css': '.own { top: 0 }',
  'modules.d.ts': "declare module 'lodash/get';"
};

const SIBLINGS = {
  ...under('repo/text', {
    'package.json': { name: '@acme/text', version: '1.0.0' },
    'index.js': 'exports.loud = (word) => word.toUpperCase();',
    'index.d.ts': 'export type Word = string; export declare function loud(word: Word): Word;'
  }),
  ...under('repo/private', {
    'package.json': { name: '@acme/private', version: '1.0.0', private: true, type: 'module' },
    'index.js': "export const widen = ({ size }) => '-'.repeat(size);",
    'index.d.ts':
      'export interface Width { size: number } export declare function widen(width: Width): string;'
  })
};

test.each(['npm', 'pnpm'])('built with %s, the library works where it is installed', async (manager) => {
  const usesPnpm = manager === 'pnpm';
  const sibling = usesPnpm ? 'workspace:*' : '1.0.0';
  const at = plant({
    ...SIBLINGS,
    'repo/package.json': { name: 'repo', private: true },
    ...(usesPnpm && { 'repo/pnpm-workspace.yaml': 'packages: [ui, text, private]' }),
    ...under('repo/ui', {
      'package.json': {
        name: '@acme/ui',
        version: '1.0.0',
        ...FIELDS,
        dependencies: {
          '@acme/text': usesPnpm ? sibling : 'file:../text',
          graphql: '16',
          lodash: '4',
          'normalize.css': '8'
        },
        devDependencies: { '@acme/private': usesPnpm ? sibling : 'file:../private' }
      },
      'tsconfig.json': TSCONFIG,
      ...under('src', SOURCES)
    })
  });
  process.chdir('repo/ui');
  expect(await cook('A library', { usesPnpm, flags: ['--failAfterWarnings'] })).not.toMatch(ADVICE);
  // npm would publish the path.
  if (!usesPnpm) await run('npm', ['pkg', 'set', `dependencies.@acme/text=${sibling}`]);
  await (usesPnpm ? pnpm : (args) => run('npm', args))(['pack', '--pack-destination', at()]);

  const use =
    "console.log(ui.shout('a'), ui.pad({ size: 2 }), ui.first({ a: 'b', b: 1 }), ui.Kind === graphql.Kind);";
  const imports = "import * as ui from '@acme/ui'; import * as graphql from 'graphql';";
  const typed = `${imports} export const word: string = ui.shout('a');
    // @ts-expect-error
    ui.shout(1);
    // @ts-expect-error
    ui.pad({ size: '1' });`;
  at.write(
    under('user', {
      'package.json': {},
      'a.mjs': `${imports} ${use}`,
      'a.cjs': `const ui = require('@acme/ui'); const graphql = require('graphql'); ${use}`,
      'typed.mts': typed,
      'typed.cts': typed
    })
  );
  process.chdir(at('user'));
  await run('npm', ['install', at('acme-ui-1.0.0.tgz'), await pack(at('repo/text')), 'typescript']);
  for (const file of ['a.mjs', 'a.cjs']) expect((await runNode([file])).stdout).toBe('A -- b1 true\n');
  await run('npx', ['tsc', '--strict', '--noEmit', '--module', 'node16', 'typed.mts', 'typed.cts']);

  process.chdir('node_modules/@acme/ui/dist');
  expect(fs.readdirSync('.')).toEqual(['index.cjs', 'index.d.cts', 'index.d.mts', 'index.mjs', 'style.css']);
  expect(read('style.css')).toMatch(/normalize\.css.*\.own/s);
  expect(read('index.mjs')).toContain("from '@acme/text'");
  expect(read('index.d.mts')).toContain("import { Word } from '@acme/text'");
});
