// Follows a recipe of the manual as a new user would, in a folder with nothing installed.
import fs from 'node:fs';
import path from 'node:path';
import { nodePath } from '../hosts/nodes.js';
import { hostPath, pack, PROJECT, read, registry, run, runNode } from '../hosts/programs.js';

/** The blocks in this language under a heading. */
export function blocksOf(title, language) {
  const section = read(`${PROJECT}/docs/recipes.md`)
    .split(/^## /m)
    .find((text) => text.startsWith(`${title}\n`));
  return [...section.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);
}

export const pnpm = async (args) =>
  runNode([hostPath('pnpm/bin/pnpm.cjs'), ...args], {
    env: { npm_config_registry: await registry(), CI: '' }
  });

/** Installs and builds in the working directory, and gives what Rollup has printed. */
export async function cook(title, { packages = [], usesPnpm = false, flags = [] } = {}) {
  const [program, ...args] = blocksOf(title, 'sh')[0].trim().split(' ');
  // The manual has the user copy the tarball here.
  await pack();
  await (usesPnpm ? pnpm(['add', ...args.slice(1)]) : run(program, args));
  if (packages.length > 0) await run('npm', ['install', ...packages]);
  fs.writeFileSync('rollup.config.mjs', blocksOf(title, 'js')[0]);
  // Rollup 5 needs a newer Node than the tests do.
  const PATH = path.dirname(nodePath(24)) + path.delimiter + process.env.PATH;
  return (await run('npx', ['rollup', '-c', ...flags], { env: { PATH } })).stderr;
}

export const ADVICE = /\[plugin node-resolve|Unresolved/;
