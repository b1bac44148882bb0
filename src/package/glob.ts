import path from 'node:path';
import { loadPicomatch } from '../libraries/load.js';
import { matchesWildcards } from './wildcard.js';

export type GlobMatcher = (segments: readonly string[]) => boolean;

const MAX_GLOB_LENGTH = 4096;
const MAX_BRACE_EXPANSIONS = 256;
/** In a whole list, once its braces are expanded. */
const MAX_GLOBS = 2000;
const MAX_WILDCARDS_IN_REGEXP = 3;
const MAX_GROUPS_IN_REGEXP = 4;

const ADVANCED_SYNTAX = /[[\]{}()|"]/;
const SLASH_IN_GROUP = /\([^)]*\//;
const BRACE_LIST = /\{([^{},]*,[^{}]*)\}/;
const REPEATED_WORDS = /[*+]\(([\w.|-]+)\)/g;

function expandBraces(glob: string): string[] | undefined {
  const done: string[] = [];
  const pending = [glob];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (done.length + pending.length > MAX_BRACE_EXPANSIONS) return undefined;
    const list = BRACE_LIST.exec(next);
    if (list === null) {
      done.push(next);
      continue;
    }
    const before = next.slice(0, list.index);
    const after = next.slice(list.index + list[0].length);
    pending.push(...(list[1] as string).split(',').map((choice) => before + choice + after));
  }
  return done;
}

/** Whether picomatch's regular expression for the glob can backtrack only a little. */
function isTame(glob: string): boolean {
  const count = (pattern: RegExp): number => glob.match(pattern)?.length ?? 0;
  if (count(/\*+|[+!]\(|\]\+/g) > MAX_WILDCARDS_IN_REGEXP || count(/[({]/g) > MAX_GROUPS_IN_REGEXP)
    return false;
  const withoutSafeRepeats = glob.replace(REPEATED_WORDS, (group: string, list: string) => {
    const words = list.split('|').sort();
    return words.some((word, index) => word === '' || words[index + 1]?.startsWith(word)) ? group : '';
  });
  return !/[*+]\(|[)}][*+]/.test(withoutSafeRepeats);
}

function compileAdvanced(glob: string): ((text: string) => boolean) | undefined {
  if (!isTame(glob)) return undefined;
  const isMatch = loadPicomatch()(glob, { dot: true, nonegate: true });
  return (text) => isMatch(text);
}

function compileExpanded(glob: string): GlobMatcher | undefined {
  if (SLASH_IN_GROUP.test(glob)) {
    const isMatch = compileAdvanced(glob);
    return isMatch && ((segments): boolean => isMatch(segments.join('/')));
  }
  // In picomatch, which upstream uses, a final `**` after a `*` needs at least one segment.
  const names = (/[^*]\*(?:\/\*\*)+$/.test(`/${glob}`) ? `${glob}/*` : glob).split('/');
  const parts = names.map((name) => (ADVANCED_SYNTAX.test(name) ? compileAdvanced(name) : name));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return (segments) => matchesWildcards(parts, segments);
}

/** Compiles a `sideEffects` list. Gives null for one that is not all strings, or could take too long to match. */
export function compileGlobs(list: readonly unknown[]): GlobMatcher[] | null {
  const globs: string[] = [];
  for (const glob of list) {
    if (typeof glob !== 'string' || glob.length > MAX_GLOB_LENGTH) return null;
    // A glob without a slash matches at any depth, as in webpack.
    const anchored = path.posix.normalize((glob.includes('/') ? glob : `**/${glob}`).replaceAll('\\', '/'));
    const expanded = expandBraces(anchored);
    if (expanded === undefined || globs.push(...expanded) > MAX_GLOBS) return null;
  }
  const matchers = globs.map(compileExpanded);
  return matchers.every((matcher) => matcher !== undefined) ? matchers : null;
}
