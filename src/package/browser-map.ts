import path from 'node:path';
import type { PathNode } from '../fs/path-node.js';

export interface BrowserRule {
  key: string;
  /** `false` empties the module. */
  target: string | false;
  /** The key lacks a leading dot, so it may name a package instead of a file. */
  isBare: boolean;
  /** The target is `null` or `""`, which only upstream reads as `false`. */
  isBlank: boolean;
}

/** A `browser` object, indexed for each way in which src/resolver/browser-rules.ts matches it. */
export interface BrowserMap<Manifest> {
  manifest: Manifest;
  byKey: Map<string, BrowserRule>;
  /** Upstream's index: keys with a dot as paths, and those with no extension under each extension too. */
  byDottedPath: Map<PathNode, BrowserRule>;
  /** The index of esbuild and webpack: keys that plainly spell a path, with or without "./". */
  byPlainPath: Map<PathNode, BrowserRule>;
  /** The last segment of each key, up to its first dot. */
  stems: Set<string>;
}

const HIDES_ITS_NAME = /[?#\\%]/;
const ODD_SEGMENT = /(?:^|\/)\.{0,2}(?:\/|$)/;

function stemOf(specifier: string): string {
  const start = specifier.lastIndexOf('/') + 1;
  const dot = specifier.indexOf('.', start);
  return specifier.slice(start, dot < 0 ? specifier.length : dot);
}

/** False when no key can match the specifier or file name, in whichever folder. Most are ruled out so. */
export function mayMatch({ stems }: { stems: Set<string> }, specifier: string): boolean {
  const stem = stemOf(specifier);
  return stem === '' || stems.has(stem) || HIDES_ITS_NAME.test(specifier);
}

export function compileBrowserMap<Manifest>(
  manifest: Manifest,
  field: object,
  extensions: readonly string[],
  nodeOf: (relative: string) => PathNode
): BrowserMap<Manifest> {
  const map: BrowserMap<Manifest> = {
    manifest,
    byKey: new Map(),
    byDottedPath: new Map(),
    byPlainPath: new Map(),
    stems: new Set()
  };
  for (const [key, value] of Object.entries(field) as [string, unknown][]) {
    if (key === '' || (value && typeof value !== 'string')) continue;
    const target = value ? (value as string) : false;
    const rule: BrowserRule = { key, target, isBare: key[0] !== '.', isBlank: !value && value !== false };
    const file = nodeOf(key);
    map.byKey.set(key, rule);
    map.stems.add(stemOf(key)).add(stemOf(file.name));

    const isPlain = !rule.isBlank && !ODD_SEGMENT.test(key.replace(/^\.\//, ''));
    if (isPlain && (rule.isBare || !map.byPlainPath.has(file))) map.byPlainPath.set(file, rule);
    if (rule.isBare) continue;
    map.byDottedPath.set(file, rule);
    if (path.extname(key) === '')
      for (const ending of extensions) map.byDottedPath.set(file.plus(ending), rule);
  }
  return map;
}
