import path from 'node:path';
import type { PathNode } from '../fs/path-node.js';
import { append } from '../libraries/lists.js';

export interface BrowserKey {
  readonly key: string;
  /** `false` empties the module. */
  readonly target: string | false;
}

/** A `browser` object, indexed by what its keys may name. */
export interface BrowserMap<Manifest> {
  readonly manifest: Manifest;
  /** The keys that match an import as it is written: "ws", and a folder such as "./lib/". */
  readonly bySpecifier: Map<string, BrowserKey>;
  /** All keys as paths. As in esbuild, "a.js" comes before "./a.js". */
  readonly byPath: Map<PathNode, BrowserKey[]>;
  /** The keys with a dot whose target needs no search, by the files that they name: "./a" names a.js too. */
  readonly byFile: Map<PathNode, BrowserKey>;
}

const ENDS_IN_FOLDER = /(?:^|\/)\.{0,2}$/;

export const hasDot = (key: string): boolean => key[0] === '.';

export function compileBrowserMap<Manifest>(
  manifest: Manifest,
  field: object,
  extensions: readonly string[],
  nodeOf: (relative: string) => PathNode
): BrowserMap<Manifest> {
  const map: BrowserMap<Manifest> = {
    manifest,
    bySpecifier: new Map(),
    byPath: new Map(),
    byFile: new Map()
  };
  const entries: [string, unknown][] = Object.entries(field);
  for (const [key, value] of entries.sort(([a], [b]) => Number(hasDot(a)) - Number(hasDot(b)))) {
    if (key === '' || (value && typeof value !== 'string')) continue;
    const target = value ? (value as string) : false;
    const entry: BrowserKey = { key, target };
    const node = nodeOf(key);
    if (hasDot(key) && (target === false || (hasDot(target) && path.extname(target) !== ''))) {
      const isCompleted = path.extname(key) === '' && !(target && Object.hasOwn(field, target));
      const endings = isCompleted ? ['', ...extensions] : [''];
      for (const ending of endings) map.byFile.set(node.plus(ending), entry);
    }
    // `null` and "" can only mean `false` for a file. For anything else, no bundler reads them so.
    if (!value && value !== false) continue;
    if (!hasDot(key) || ENDS_IN_FOLDER.test(key)) map.bySpecifier.set(key, entry);
    if (!ENDS_IN_FOLDER.test(key)) append(map.byPath, node, entry);
  }
  return map;
}
