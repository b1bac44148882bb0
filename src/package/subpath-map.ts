import { isJsonObject, type JsonObject } from './json.js';

export type MapField = 'exports' | 'imports';

export interface KeyMatch {
  key: string;
  value: unknown;
  /** What stands for the `*`, or follows the folder. Undefined for an exact key. */
  rest: string | undefined;
}

/** Longest first, so that the first key found is the one that Node's PATTERN_KEY_COMPARE prefers. */
const descending = (lengths: Iterable<number>): number[] => [...lengths].sort((a, b) => b - a);

/** The keys of `exports` or `imports`. Matching takes no longer for 10,000 keys than for ten. */
export class SubpathMap {
  readonly entries: JsonObject;
  /** Subpaths and conditions side by side, which Node rejects. */
  readonly isMixed: boolean;
  /** For each length of the text before a `*`, the lengths of the text after it. */
  private shapes: [prefixLength: number, suffixLengths: number[]][] | undefined = undefined;

  constructor(entries: JsonObject, isMixed: boolean) {
    this.entries = entries;
    this.isMixed = isMixed;
  }

  match(subpath: string, allowFolders: boolean): KeyMatch | undefined {
    const { entries } = this;
    if (Object.hasOwn(entries, subpath) && !subpath.includes('*') && !subpath.endsWith('/')) {
      return { key: subpath, value: entries[subpath], rest: undefined };
    }
    for (const [prefixLength, suffixLengths] of (this.shapes ??= this.findShapes())) {
      if (prefixLength > subpath.length) continue;
      const prefix = subpath.slice(0, prefixLength);
      if (prefix.includes('*')) continue;
      for (const suffixLength of suffixLengths) {
        const end = subpath.length - suffixLength;
        if (end <= prefixLength) continue;
        const suffix = subpath.slice(end);
        const key = `${prefix}*${suffix}`;
        if (Object.hasOwn(entries, key) && !suffix.includes('*')) {
          return { key, value: entries[key], rest: subpath.slice(prefixLength, end) };
        }
      }
      if (allowFolders && prefix.endsWith('/') && Object.hasOwn(entries, prefix)) {
        return { key: prefix, value: entries[prefix], rest: subpath.slice(prefixLength) };
      }
    }
    return undefined;
  }

  private findShapes(): [number, number[]][] {
    const shapes = new Map<number, Set<number>>();
    for (const key of Object.keys(this.entries)) {
      const star = key.indexOf('*');
      if (star < 0 && !key.endsWith('/')) continue;
      const prefixLength = star < 0 ? key.length : star;
      const suffixLengths = shapes.get(prefixLength) ?? new Set<number>();
      if (star >= 0) suffixLengths.add(key.length - star - 1);
      shapes.set(prefixLength, suffixLengths);
    }
    return descending(shapes.keys()).map((length) => [length, descending(shapes.get(length) ?? [])]);
  }
}

export function compileExports(exports: unknown): SubpathMap {
  if (typeof exports === 'string' || Array.isArray(exports)) return new SubpathMap({ '.': exports }, false);
  if (!isJsonObject(exports)) return new SubpathMap({}, false);
  const keys = Object.keys(exports);
  let subpaths = 0;
  for (let index = 0; index < keys.length; index++) if ((keys[index] as string)[0] === '.') subpaths++;
  if (subpaths === keys.length) return new SubpathMap(exports, false);
  return new SubpathMap({ '.': exports }, subpaths > 0);
}

export function compileImports(imports: unknown): SubpathMap {
  return new SubpathMap(isJsonObject(imports) ? imports : {}, false);
}
