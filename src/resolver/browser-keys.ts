// Which key of a browser map names a path.
import type { PathNode } from '../fs/path-node.js';
import { INDEX } from '../fs/paths.js';
import { type BrowserKey, hasDot } from '../package/browser-map.js';
import { type BrowserMap, declaresDependency } from '../package/manifest.js';
import type { Context } from './context.js';
import { candidatesFor } from './locate-package.js';
import { found, type FoundFile } from './outcome.js';
import { isBuiltin, packageNameOf } from './specifier.js';

/** `"crypto": false` is about the built-in, and must not empty a ./crypto.js that wraps it. */
function namesPackage(context: Context, { manifest }: BrowserMap, { key }: BrowserKey): boolean {
  if (hasDot(key)) return false;
  const name = packageNameOf(key);
  if (isBuiltin(key) || declaresDependency(manifest, name)) return true;
  return candidatesFor(context, name, manifest.directory).roots.some(
    (root) => context.fs.kindOf(root) !== 'missing'
  );
}

/** The first key among the paths that are tried: "./a" tries a, a.js and a/index.js, and stops at `last`. */
export function firstKeyOnTheWay(
  context: Context,
  map: BrowserMap,
  asked: PathNode,
  last: PathNode | undefined
): BrowserKey | undefined {
  const isForPath = (key: BrowserKey): boolean =>
    last === undefined || context.fs.kindOf(last) === 'missing' || !namesPackage(context, map, key);
  for (const stem of [asked, asked.child(INDEX)]) {
    for (const ending of ['', ...context.settings.extensions]) {
      const tried = stem.plus(ending);
      const key = map.byPath.get(tried)?.find(isForPath);
      if (key !== undefined || tried === last) return key;
    }
  }
  return undefined;
}

/** A key need not be a file on the disk. This gives its path as if it were one, for the map to replace. */
export function findKeyedPath(
  context: Context,
  node: PathNode,
  isExact: boolean = false
): FoundFile | undefined {
  const { fs, layout, settings } = context;
  const map = settings.hasBrowserMaps && node.parent ? layout.scopeOf(node.parent)?.browserMap : undefined;
  if (map === undefined) return undefined;
  const asked = layout.inCanonicalFolder(node);
  const key = firstKeyOnTheWay(context, map, asked, isExact ? asked : undefined);
  return key && found(fs.join(map.manifest.directory, key.key), asked, map.manifest);
}
