// A `sideEffects` list, as webpack reads it: https://webpack.js.org/guides/tree-shaking/
import path from 'node:path';
import { loadPicomatch } from '../libraries/load.js';

/** Takes a file's path inside its package. Gives null if the list cannot be trusted; Rollup then keeps the module. */
export type SideEffects = (file: string) => boolean | null;

const GLOB_SYNTAX = /[*?[\]{}()|"]/;
const REPEATED_WORDS = /[*+]\(([\w.|-]+)\)/g;

const MAX_GLOBS = 2000;
const MAX_GLOB_LENGTH = 4096;
const MAX_OPEN_WILDCARDS = 3;
const MAX_GROUPS = 4;

const count = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Whether picomatch's regular expression backtracks only a little. That of "+(a|aa)b" would not. */
function isQuick(glob: string): boolean {
  // A segment's last wildcard ends at the slash. Each other one may end anywhere.
  const open = glob
    .split('/')
    .map((name) => (name === '**' ? 1 : Math.max(0, count(/\*+|[+!]\(|\]\+/g, name) - 1)));
  if (open.reduce((sum, each) => sum + each) > MAX_OPEN_WILDCARDS || count(/[({]/g, glob) > MAX_GROUPS)
    return false;
  const withoutSafeRepeats = glob.replace(REPEATED_WORDS, (group: string, list: string) => {
    const words = list.split('|').sort();
    return words.some((word, index) => word === '' || words[index + 1]?.startsWith(word)) ? group : '';
  });
  return glob.length <= MAX_GLOB_LENGTH && !/[*+]\(|\)[*+]|\}\+/.test(withoutSafeRepeats);
}

export function compileSideEffects(list: readonly unknown[]): SideEffects {
  const [names, paths] = [new Set<string>(), new Set<string>()];
  const globs: string[] = [];
  for (const item of list) {
    if (typeof item !== 'string') return () => null;
    const pattern = path.posix.normalize(item.replaceAll('\\', '/'));
    // A pattern without a slash matches at any depth.
    if (GLOB_SYNTAX.test(pattern)) globs.push(item.includes('/') ? pattern : `**/${pattern}`);
    else (item.includes('/') || pattern.includes('/') ? paths : names).add(pattern);
  }
  if (globs.length > MAX_GLOBS || !globs.every(isQuick)) return () => null;
  const matches = globs.length > 0 ? loadPicomatch()(globs, { dot: true, nonegate: true }) : undefined;
  return (file) => paths.has(file) || names.has(path.posix.basename(file)) || Boolean(matches?.(file));
}
