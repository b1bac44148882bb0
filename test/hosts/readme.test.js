import { expect, test } from 'vitest';
import { plant } from '../support/tree.js';
import { pack, PROJECT, read, run } from './programs.js';

test("the README's steps work in an empty folder, as printed", async () => {
  const section = read(`${PROJECT}/README.md`)
    .split(/^## /m)
    .find((text) => text.startsWith('Install\n'));
  const at = plant({});
  await pack();
  const printed = [];
  for (const [, language, code] of section.matchAll(/```(\w+)\n(.*?)```/gs))
    if (language === 'js') at.write({ [/^\/\/ (.+)/.exec(code)[1]]: code });
    else printed.push(await run('sh', ['-ec', code]));
  expect(printed[1].stdout).toBe('true\n');
  expect(printed[1].stderr).not.toMatch(/\(!\)|node-resolve/);
  expect(read('node_modules/@rollup/plugin-node-resolve/package.json')).toContain(
    'rollup-plugin-fast-resolve'
  );
});
