import { isJsonObject, type JsonObject } from './json.js';

export type MapField = 'exports' | 'imports';

export interface KeyMatch {
  key: string;
  value: unknown;
  /** What stands for the `*`, or follows the folder. Undefined for an exact key. */
  rest: string | undefined;
}

/** A key with one `*`, or one that ends in a slash, which has no `suffix`. */
interface Pattern {
  key: string;
  prefix: string;
  suffix: string | undefined;
}

/** In the order of Node's PATTERN_KEY_COMPARE. */
function patternsOf(entries: JsonObject): Pattern[] {
  const patterns: Pattern[] = [];
  for (const key of Object.keys(entries)) {
    if (!key.includes('*') && !key.endsWith('/')) continue;
    const [prefix = '', suffix, extra] = key.split('*');
    if (extra === undefined) patterns.push({ key, prefix, suffix });
  }
  return patterns.sort((a, b) => b.prefix.length - a.prefix.length || b.key.length - a.key.length);
}

/** The keys of `exports` or `imports`. */
export class SubpathMap {
  private patterns: Pattern[] | undefined = undefined;

  constructor(
    readonly entries: JsonObject,
    /** Subpaths and conditions side by side, which Node rejects. */
    readonly isMixed: boolean
  ) {}

  match(subpath: string, allowFolders: boolean): KeyMatch | undefined {
    const { entries } = this;
    if (Object.hasOwn(entries, subpath) && !subpath.includes('*') && !subpath.endsWith('/')) {
      return { key: subpath, value: entries[subpath], rest: undefined };
    }
    const pattern = (this.patterns ??= patternsOf(entries)).find(
      ({ key, prefix, suffix }) =>
        subpath.startsWith(prefix) &&
        (suffix === undefined ? allowFolders : subpath.length >= key.length && subpath.endsWith(suffix))
    );
    if (pattern === undefined) return undefined;
    const { key, prefix, suffix = '' } = pattern;
    return { key, value: entries[key], rest: subpath.slice(prefix.length, subpath.length - suffix.length) };
  }
}

export function compileExports(exports: unknown): SubpathMap {
  if (typeof exports === 'string' || Array.isArray(exports)) return new SubpathMap({ '.': exports }, false);
  if (!isJsonObject(exports)) return new SubpathMap({}, false);
  const keys = Object.keys(exports);
  const subpaths = keys.filter((key) => key[0] === '.').length;
  if (subpaths === keys.length) return new SubpathMap(exports, false);
  return new SubpathMap({ '.': exports }, subpaths > 0);
}

export function compileImports(imports: unknown): SubpathMap {
  return new SubpathMap(isJsonObject(imports) ? imports : {}, false);
}
