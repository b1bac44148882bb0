// The `browser` field as a map: https://github.com/defunctzombie/package-browser-field-spec
//
// 1. The import of a package is replaced if it is a key in the map of the importer's package.
// 2. A file is replaced if the map of its own package has a key for it, or for a path that was tried before it.
// 3. The target is resolved from the map's folder like any import. Only a folder's index is then replaced again.
//
// test/properties/browser-maps.test.js holds each answer to those of upstream, esbuild and webpack.
import type { PathNode } from '../fs/path-node.js';
import { type BrowserKey, hasDot } from '../package/browser-map.js';
import type { BrowserMap } from '../package/manifest.js';
import { firstKeyOnTheWay } from './browser-keys.js';
import { type Context, redirected } from './context.js';
import { loadPath } from './load-directory.js';
import { cycle, type FoundFile, missingTarget, type StepOutcome, withAbsentTarget } from './outcome.js';
import { baseOf } from './policy.js';
import { isRelative, namesDirectory } from './specifier.js';

/** Resolves a specifier by its kind. */
export type Resolve = (context: Context, specifier: string, base: PathNode) => StepOutcome;

function loadTargetFile(
  context: Context,
  { manifest }: BrowserMap,
  key: string,
  target: string
): StepOutcome {
  const node = context.fs.join(manifest.directory, target);
  const file = loadPath(context, node, namesDirectory(target));
  return file?.node.kind === 'file' ? file : missingTarget(manifest, 'browser', key, node);
}

function follow(
  context: Context,
  map: BrowserMap,
  { key, target }: BrowserKey,
  resolve: Resolve
): StepOutcome {
  context.trace?.push({ step: 'key', field: 'browser', key, conditions: [], target });
  if (target === false) return { kind: 'empty' };
  const next = redirected(context);
  if (next === undefined) return cycle(map.manifest, 'browser', key);
  if (!isRelative(target)) return resolve(next, target, baseOf(context, target, map.manifest.directory));
  const file = loadTargetFile(next, map, key, target);
  const isIndex = file.kind === 'found' && file.node.parent === file.asked;
  return isIndex ? replaceFile(next, { ...file, asked: file.node }, resolve) : file;
}

/** Undefined if the importer's map leaves the specifier as it is. */
export function replaceSpecifier(
  context: Context,
  specifier: string,
  resolve: Resolve
): StepOutcome | undefined {
  const map = context.origin.browserMap;
  const key = map?.bySpecifier.get(specifier);
  if (map === undefined || key === undefined) return undefined;
  const isElsewhere = hasDot(specifier) && context.origin.directory !== map.manifest.directory;
  return isElsewhere ? undefined : follow(context, map, key, resolve);
}

function keyFor(context: Context, map: BrowserMap, found: FoundFile, file: PathNode): BrowserKey | undefined {
  const { asked, field, mapping } = found;
  const written = mapping ? file : context.layout.inCanonicalFolder(asked);
  // In the package's own code, "./a" means the key "./a.js" even if a.mjs is found first.
  const isOwnImport = context.origin.browserMap === map && !field && written !== file;
  const key =
    firstKeyOnTheWay(context, map, written, file) ??
    (isOwnImport
      ? map.byPath.get(written.plus('.js'))?.find((other) => hasDot(other.key) && other.target)
      : undefined);
  const forFile =
    found.owner === map.manifest && mapping?.field !== 'imports' ? map.byFile.get(file) : undefined;
  // esbuild reads the target for an entry as a file, even without "./", as in { "main.js": "web.js" }.
  const target = field && key?.target && !isRelative(key.target) ? `./${key.target}` : undefined;
  if (key && target && loadTargetFile(context, map, key.key, target).kind === 'found')
    return { ...key, target };
  if (mapping === undefined && target === undefined) return (key && hasDot(key.key) ? key : forFile) ?? key;
  // Only webpack replaces an entry by a package, or what `exports` names, and it reads only the nearest manifest.
  return forFile ?? (context.layout.scopeOf(file.parent as PathNode) === map.manifest ? key : undefined);
}

export function replaceFile(context: Context, found: StepOutcome, resolve: Resolve): StepOutcome {
  if (found.kind !== 'found' || found.owner?.browserMap === undefined) return found;
  const map = found.owner.browserMap;
  const file = context.layout.inCanonicalFolder(found.node);
  const key = keyFor(context, map, found, file);
  if (key === undefined) return found;
  const result = follow(context, map, key, resolve);
  if (result.kind === 'found' && isRelative(key.target as string)) return { ...found, node: result.node };
  if (result.kind !== 'unresolved') return result;
  // As in esbuild, a file stays if its replacement cannot be found, unless a key with a dot names that very file.
  const isNamed = map.byFile.has(file) || map.byPath.get(file)?.some((other) => hasDot(other.key));
  if (!isNamed) return found.node.kind === 'file' ? found : result;
  // A plugin may load the missing file. For the package's own imports, upstream leaves the answer to Rollup.
  const isLeftToRollup = context.origin.browserMap === map && found.asked.parent === found.node.parent;
  if (isLeftToRollup) return result;
  const target = context.fs.join(map.manifest.directory, key.target as string);
  return withAbsentTarget(
    result,
    map.manifest,
    target,
    hasDot(key.target as string) ? target.path : (key.target as string)
  );
}
