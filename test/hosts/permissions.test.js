import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { installed, plant, under } from '../support/tree.js';
import { nodePath } from './nodes.js';

const PROJECT = path.join(import.meta.dirname, '../..');

test.each([
  ['the project', 'top/app', {}],
  ['the project, with options that look further up', 'top/app', { tsconfig: true, browser: true }],
  ['a folder that cannot be read', '.', {}]
])('node --permission builds from %s', (_title, cwd, options) => {
  const at = plant(
    under('top/app', {
      'main.js': "import dep from 'dep'; import os from 'os'; import 'absent'; console.log(dep, os);",
      ...installed('dep', {})
    })
  );
  const script = `require('${PROJECT}/node_modules/rollup')
    .rollup({
      input: '${at('top/app/main.js')}',
      plugins: [require('${PROJECT}/dist/index.cjs')(${JSON.stringify(options)}), { name: 'second' }],
      onwarn: ({ code }) => console.log(code)
    })
    .then((bundle) => bundle.generate({}))
    .then(({ output }) => console.log(output[0].code));`;
  const flags = [
    '--permission',
    '--allow-addons',
    ...[PROJECT, at('top/app')].map((folder) => `--allow-fs-read=${folder}`)
  ];
  const printed = String(
    execFileSync(nodePath(24), [...flags, '--no-warnings', '-e', script], { cwd: at(cwd) })
  );
  expect(printed).toMatch(/^UNRESOLVED_IMPORT\n[^]*'dep\/index.js'/);
});
