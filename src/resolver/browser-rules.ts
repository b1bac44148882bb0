// Which key of a browser map applies. Following it is the job of follow-browser-map.ts.
// https://github.com/defunctzombie/package-browser-field-spec
//
// Upstream's rules come first, and reach only as far as they do there:
//   inherited map    An importer is mapped only by the map that it was itself found through.
//   package key      A key without a dot matches that very specifier.
//   literal false    A key that is `false` matches its own spelling, from any folder.
//   path key         A key with a dot matches the path written, also with ".js" or ".json" added.
//   completed key    A key with a dot and no extension stands for each of `extensions` too.
//   package as path  A package's name is also read as a path, so "./x.js" matches the package "x".
//   found file       A key with a dot matches a file that its own manifest led to; a blank target empties it.
// Where those give nothing that works, the rules that esbuild and webpack share apply to the map of the whole package:
//   package key      As above.
//   candidate key    The first path tried that is a key wins, with or without "./", on disk or not.
import { candidatesFor } from './locate-package.js';
import { INDEX } from '../fs/paths.js';
import { type BrowserRule, mayMatch } from '../package/browser-map.js';
import { type BrowserMap, declaresDependency, type Manifest } from '../package/manifest.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { found, type FoundFile } from './outcome.js';
import { isBuiltin, packageNameOf } from './specifier.js';

export interface BrowserMatch {
  manifest: Manifest;
  rule: BrowserRule;
}

function matchOf(map: BrowserMap, rule: BrowserRule | undefined): BrowserMatch | undefined {
  return rule && { manifest: map.manifest, rule };
}

const empties = (rule: BrowserRule | undefined): boolean => rule?.target === false && !rule.isBlank;

function packageKey(map: BrowserMap, specifier: string): BrowserRule | undefined {
  const rule = map.byKey.get(specifier);
  return rule?.isBare && !rule.isBlank ? rule : undefined;
}

function literalFalse(map: BrowserMap, specifier: string): BrowserRule | undefined {
  const rule = map.byKey.get(specifier);
  return empties(rule) ? rule : undefined;
}

function pathKey({ byDottedPath }: BrowserMap, written: PathNode): BrowserRule | undefined {
  const exact = byDottedPath.get(written);
  if (empties(exact)) return exact;
  return [exact, byDottedPath.get(written.plus('.js')), byDottedPath.get(written.plus('.json'))].find(
    (rule) => rule?.target
  );
}

/** Upstream's key for a specifier as it is written. */
export function upstreamsKeyForSpecifier(
  context: Context,
  specifier: string,
  base: PathNode
): BrowserMatch | undefined {
  const map = context.origin.inheritedMap;
  if (map === undefined || !mayMatch(map, specifier)) return undefined;
  const asPath = pathKey(map, context.fs.resolve(base, specifier));
  const asWritten =
    literalFalse(map, specifier) ?? (empties(asPath) ? undefined : packageKey(map, specifier));
  return matchOf(map, asWritten ?? asPath);
}

/** Upstream's key for a file that was found. */
export function upstreamsKeyForFile(
  context: Context,
  { node, owner, mapping }: FoundFile
): BrowserMatch | undefined {
  const map = owner?.browserMap;
  // Upstream does not look whether the target of `exports` is on disk.
  const isFound = node.kind === 'file' || mapping !== undefined;
  if (map === undefined || !isFound || !mayMatch(map, node.name)) return undefined;
  return matchOf(map, map.byDottedPath.get(context.layout.inCanonicalFolder(node)));
}

export function bundlersKeyForPackage({ origin }: Context, specifier: string): BrowserMatch | undefined {
  const map = origin.packageMap;
  return map && specifier[0] !== '#' ? matchOf(map, packageKey(map, specifier)) : undefined;
}

/** The key of the same map for a target that names a package. */
export function bundlersKeyForTarget({ manifest, rule }: BrowserMatch): BrowserMatch | undefined {
  const map = manifest.browserMap;
  return map && rule.target !== false ? matchOf(map, packageKey(map, rule.target)) : undefined;
}

/** webpack maps a file only by the nearest manifest, so a lib/package.json hides the package's map from lib/main.js. */
export function isSeenByWebpack({ layout }: Context, manifest: Manifest, file: PathNode): boolean {
  return layout.scopeOf(file.parent ?? file) === manifest;
}

/** `"crypto": false` is about the built-in, and must not empty a ./crypto.js that wraps it. */
function namesFile(context: Context, { manifest }: BrowserMap, { key }: BrowserRule): boolean {
  const name = packageNameOf(key);
  if (isBuiltin(key) || declaresDependency(manifest, name)) return false;
  return candidatesFor(context, name, manifest.directory).roots.every(
    (root) => context.fs.kindOf(root) === 'missing'
  );
}

/** The path tried for `asked` that is a key, up to the file that was found. As in esbuild, a bare key wins. */
function candidateKey(
  context: Context,
  map: BrowserMap,
  asked: PathNode,
  file: PathNode | undefined,
  isStrict: boolean
): PathNode | undefined {
  let dotted: PathNode | undefined;
  for (const stem of [asked, asked.child(INDEX)]) {
    for (const ending of ['', ...context.settings.extensions]) {
      const candidate = stem.plus(ending);
      const rule = map.byPlainPath.get(candidate);
      // A file that the spelling of the import passed over, as "./a/" does a.js, was not tried.
      if (rule !== undefined && (candidate === file || context.fs.kindOf(candidate) !== 'file')) {
        if (!rule.isBare) dotted ??= candidate;
        else if (!isStrict || namesFile(context, map, rule)) return candidate;
      }
      if (candidate === file) return dotted;
    }
  }
  return dotted;
}

/**
 * esbuild's and webpack's key for a file that was found, or that `findBrowserKey` has put forward.
 * `worksUpstream` says that upstream bundles the file as it is, so that a doubtful key had better not apply.
 */
export function bundlersKeyForFile(
  context: Context,
  result: FoundFile,
  worksUpstream: boolean
): BrowserMatch | undefined {
  const { node, asked, owner, mapping } = result;
  const map = owner?.packageMap;
  if (map === undefined || (!mayMatch(map, node.name) && !mayMatch(map, asked.name))) return undefined;
  const file = context.layout.inCanonicalFolder(node);
  // esbuild does not map what `exports` names, and webpack prefers the key with a dot.
  if (mapping !== undefined) {
    const rule = map.byPlainPath.get(file);
    if (worksUpstream || (node.kind === 'file' && !isSeenByWebpack(context, map.manifest, node)))
      return undefined;
    return matchOf(map, rule && (map.byKey.get(`./${rule.key}`) ?? rule));
  }
  if (node.kind !== 'file') return matchOf(map, map.byPlainPath.get(file));
  const key = candidateKey(context, map, context.layout.inCanonicalFolder(asked), file, worksUpstream);
  return key && matchOf(map, map.byPlainPath.get(key));
}

/** A key need not be on disk: finds one that stands for a missing path. */
export function findBrowserKey(context: Context, missing: PathNode): FoundFile | undefined {
  const { layout, settings } = context;
  if (!settings.hasBrowserMaps || missing.parent === undefined) return undefined;
  const map = layout.scopeOf(missing.parent)?.packageMap;
  if (map === undefined) return undefined;
  const asked = context.layout.inCanonicalFolder(missing);
  const key = candidateKey(context, map, asked, undefined, true);
  return key && found(key, asked, map.manifest);
}
