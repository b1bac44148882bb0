import { isJsonObject } from './json.js';
import type { SubpathMap } from './subpath-map.js';
import { MAX_CONDITION_DEPTH } from './target.js';

export interface Leaf {
  conditions: readonly string[];
  target: string;
}

/** Every target in the value of an `exports` or `imports` key, with the conditions that lead to it. */
export function leavesOf(value: unknown, conditions: readonly string[] = [], depth: number = 0): Leaf[] {
  if (typeof value === 'string') return [{ conditions, target: value }];
  if (depth >= MAX_CONDITION_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => leavesOf(item, conditions, depth + 1));
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([condition, inner]) =>
    leavesOf(inner, [...conditions, condition], depth + 1)
  );
}

/** The subpath under which a key's target gives the file, if it can. */
function subpathFor(key: string, target: string, file: string): string | undefined {
  if (key.endsWith('/') && target.endsWith('/')) [key, target] = [`${key}*`, `${target}*`];
  const pieces = target.split('*');
  const stars = pieces.length - 1;
  if (stars === 0 || !key.includes('*')) return target === file && !key.includes('*') ? key : undefined;
  const start = (pieces[0] as string).length;
  const rest = file.slice(start, start + (file.length - (target.length - stars)) / stars);
  return rest !== '' && pieces.join(rest) === file ? key.split('*').join(rest) : undefined;
}

/** The subpaths under which a map offers a file, given as "./path", whatever the conditions. */
export function subpathsOfFile(map: SubpathMap, file: string): string[] {
  return Object.entries(map.entries).flatMap(([key, value]) =>
    leavesOf(value)
      .flatMap(({ target }) => subpathFor(key, target, file) ?? [])
      // A more specific key may hide it.
      .filter((subpath) => map.match(subpath, true)?.key === key)
  );
}
