import path from 'node:path';
import type { PathNode } from '../fs/path-node.js';
import { isJsonObject, type JsonObject, type Manifest } from './manifest.js';

type Node = PathNode<Manifest>;

export interface BrowserRule {
  manifest: Manifest;
  key: string;
  /** `false` empties the module. */
  target: string | false;
  /** The key, read as a path. */
  file: Node;
  /** The key lacks a leading dot, so it may name a package instead of a file. */
  isBare: boolean;
}

export interface BrowserMap {
  manifest: Manifest;
  byKey: Map<string, BrowserRule>;
  byFile: Map<Node, BrowserRule>;
  /** Keys such as "./a", under "./a" plus each extension. */
  byCompletedFile: Map<Node, BrowserRule>;
  /** The last segment of each key, up to its first dot. */
  stems: Set<string>;
}

const HIDES_ITS_NAME = /[?#\\]/;

function stemOf(specifier: string): string {
  const start = specifier.lastIndexOf('/') + 1;
  const dot = specifier.indexOf('.', start);
  return specifier.slice(start, dot < 0 ? specifier.length : dot);
}

/** False when no key can match the specifier or file name, in whichever folder. Most are ruled out so. */
export function mayMatch({ stems }: BrowserMap, specifier: string): boolean {
  const stem = stemOf(specifier);
  return stem === '' || stems.has(stem) || HIDES_ITS_NAME.test(specifier);
}

export function hasBrowserMap(manifest: Manifest): boolean {
  return isJsonObject(manifest.json.browser);
}

export function compileBrowserMap(
  manifest: Manifest,
  extensions: readonly string[],
  paths: { join(from: Node, relative: string): Node }
): BrowserMap {
  const map: BrowserMap = {
    manifest,
    byKey: new Map(),
    byFile: new Map(),
    byCompletedFile: new Map(),
    stems: new Set()
  };
  for (const [key, target] of Object.entries(manifest.json.browser as JsonObject)) {
    if (key === '' || target === '' || (target !== false && typeof target !== 'string')) continue;
    const file = paths.join(manifest.directory, key);
    const rule: BrowserRule = { manifest, key, target, file, isBare: key[0] !== '.' };
    map.byKey.set(key, rule);
    map.stems.add(stemOf(key)).add(stemOf(file.name));
    if (!rule.isBare || !map.byFile.has(file)) map.byFile.set(file, rule);
    if (rule.isBare || path.extname(key) !== '') continue;
    for (const extension of extensions) map.byCompletedFile.set(file.plus(extension), rule);
  }
  return map;
}
