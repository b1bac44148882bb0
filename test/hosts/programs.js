import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

export const PROJECT = path.join(import.meta.dirname, '../..');
export const hostPath = (name) => path.join(import.meta.dirname, 'node_modules', name);

/** Runs a program in the working directory, free of the settings that `npm run` passes down. */
export function run(file, args, { env, ...options } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix|config_ignore_scripts)/i.test(name)
  );
  return promisify(execFile)(file, args, {
    env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
    maxBuffer: Infinity,
    ...options
  });
}

export const runNode = (args, options) => run(process.execPath, args, options);

/** Packs a folder as `npm pack` does, into the working directory. */
export async function pack(folder = PROJECT) {
  const { stdout } = await run('npm', ['pack', folder, '--ignore-scripts', '--silent']);
  return path.resolve(stdout.trim().split('\n').at(-1));
}

export const registry = async () => (await run('npm', ['config', 'get', 'registry'])).stdout.trim();

export const read = (file) => fs.readFileSync(file, 'utf8');
