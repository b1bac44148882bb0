// Follows a recipe of the manual as a new user would, in a folder with nothing installed.
import fs from 'node:fs';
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
  const tarball = await pack();
  const line = args.map((word) => (word === 'rollup-plugin-fast-resolve' ? tarball : word));
  await (usesPnpm ? pnpm(['add', ...line.slice(1)]) : run(program, line));
  if (packages.length > 0) await run('npm', ['install', ...packages]);
  fs.writeFileSync('rollup.config.mjs', blocksOf(title, 'js')[0]);
  // Rollup 5 needs a newer Node than the tests do.
  const node = hostPath('../.cache/node-24/bin/node');
  return (await run(node, ['node_modules/rollup/dist/bin/rollup', '-c', ...flags])).stderr;
}

export const ADVICE = /\[plugin node-resolve|Unresolved/;
