import { type Manifest, subpathMapOf } from '../package/manifest.js';
import type { KeyMatch, MapField, SubpathMap } from '../package/subpath-map.js';
import { TargetSearch } from '../package/target.js';
import { loadAsFile, loadExactFile, loadIndex, loadSourceOfOutput } from './load-file.js';
import { conditionsFor, type Context, traceManifest } from './context.js';
import {
  found,
  type FoundFile,
  type MapCause,
  type Mapping,
  type MapProblem,
  missingTarget,
  NOT_FOUND,
  withAbsentTarget,
  unresolved,
  type Unresolved
} from './outcome.js';

/** An `imports` target that is a specifier in its own right. */
export interface Redirect {
  kind: 'redirect';
  specifier: string;
  mapping: Mapping;
}

const CODES: Partial<Record<MapProblem, string>> = {
  'invalid-target': 'ERR_INVALID_PACKAGE_TARGET',
  'invalid-subpath': 'ERR_INVALID_MODULE_SPECIFIER',
  'mixed-keys': 'ERR_INVALID_PACKAGE_CONFIG',
  'too-deep': 'ERR_INVALID_PACKAGE_CONFIG',
  'package-not-found': NOT_FOUND
};

export function mapFailure(cause: Omit<MapCause, 'reason'>): Unresolved {
  const hidden =
    cause.field === 'exports' ? 'ERR_PACKAGE_PATH_NOT_EXPORTED' : 'ERR_PACKAGE_IMPORT_NOT_DEFINED';
  return unresolved(CODES[cause.problem] ?? hidden, { reason: 'map', ...cause });
}

function loadTarget(context: Context, target: string, mapping: Mapping): FoundFile | Unresolved {
  const { manifest, field, match } = mapping;
  const node = context.fs.join(manifest.directory, target);
  const { tsconfigScope, directory } = context.origin;
  const source =
    tsconfigScope && context.layout.scopeOf(directory) === manifest
      ? loadSourceOfOutput(context, node)
      : undefined;
  if (source !== undefined) return found(source, node, manifest, mapping);
  let file;
  const isInFolder = match.key.endsWith('/') && target.endsWith(`/${match.rest}`);
  if (isInFolder) file = loadAsFile(context, node) ?? loadIndex(context, node);
  else if (!target.endsWith('/')) file = loadExactFile(context, node);
  if (field === 'exports' && !target.endsWith('/') && manifest.browserMap?.byFile.has(node)) file ??= node;
  if (file !== undefined) return found(file, node, manifest, mapping);
  context.fs.kindOf(node);
  return withAbsentTarget(missingTarget(manifest, field, match.key, node), manifest, node);
}

/** Node has dropped the folder keys of `imports`. Upstream keeps those that lead to a package, whatever the options. */
function matchPackageFolder(
  map: SubpathMap,
  subpath: string,
  conditions: ReadonlySet<string>
): KeyMatch | undefined {
  const match = map.match(subpath, true);
  return match && new TargetSearch('imports', match, conditions).run()?.kind === 'package'
    ? match
    : undefined;
}

/** Node's PACKAGE_IMPORTS_EXPORTS_RESOLVE. */
export function loadMapped(
  context: Context,
  manifest: Manifest,
  field: MapField,
  subpath: string
): FoundFile | Redirect | Unresolved {
  traceManifest(context, manifest);
  const conditions = conditionsFor(context, manifest);
  const map = subpathMapOf(manifest, field);
  if (map.isMixed) return mapFailure({ problem: 'mixed-keys', manifest, field, subpath });
  const match =
    map.match(subpath, context.settings.allowFolderMapping) ??
    (field === 'imports' ? matchPackageFolder(map, subpath, conditions) : undefined);
  if (match === undefined) return mapFailure({ problem: 'no-key', manifest, field, subpath });

  const search = new TargetSearch(field, match, conditions);
  const target = search.run();
  const value = target !== undefined && 'value' in target ? target.value : undefined;
  context.trace?.push({ step: 'key', field, key: match.key, conditions: search.taken, target: value });
  if (target?.kind !== 'path' && target?.kind !== 'package') {
    return mapFailure({
      problem: target?.kind ?? 'no-condition',
      manifest,
      field,
      subpath,
      match,
      target: value,
      conditions: search.taken
    });
  }
  const mapping: Mapping = {
    manifest,
    field,
    match,
    conditions,
    skippedNode: search.skippedNode
  };
  if (target.kind === 'package') return { kind: 'redirect', specifier: target.value, mapping };
  return loadTarget(context, target.value, mapping);
}

/** Node's PACKAGE_EXPORTS_RESOLVE. `rest` is the specifier less the package's name. */
export function loadExport(context: Context, manifest: Manifest, rest: string): FoundFile | Unresolved {
  return loadMapped(context, manifest, 'exports', `.${rest}`) as FoundFile | Unresolved;
}
