// Sorts a specifier into its kind, and follows the maps that turn one specifier into another.
import type { Manifest } from '../../package/manifest.js';
import { mapFile, mapSpecifier } from '../browser/follow-browser-map.js';
import { loadPath } from './load-directory.js';
import { loadExport, loadMapped, mapFailure } from './load-mapped.js';
import { isDeclaredExternal, leaveExternal, specifierOfInstalled } from '../features/externals.js';
import { resolveThroughProjects } from '../features/tsconfig-paths.js';
import { loadPackage } from './load-package.js';
import type { Lookup } from '../context.js';
import {
  brokenManifest,
  cycle,
  external,
  type Node,
  NOT_FOUND,
  type Result,
  unresolved
} from '../outcome.js';
import { baseOf } from '../features/policy.js';
import { isBuiltin, isPath, namesDirectory, packageNameOf } from '../specifier.js';

function resolvePath(lookup: Lookup, specifier: string, base: Node): Result {
  const file = lookup.fs.resolve(base, specifier);
  const result = loadPath(lookup, file, namesDirectory(specifier));
  if (result === undefined) return lookup.suspect ?? unresolved(NOT_FOUND, { reason: 'no-file', file });
  // The alias plugin turns a package's name into a path.
  const bare = lookup.settings.externals && specifierOfInstalled(lookup, result, file);
  if (bare && isDeclaredExternal(lookup, bare)) return leaveExternal(lookup, bare, () => result);
  return mapFile(lookup, result, resolveByKind);
}

/** Node's PACKAGE_IMPORTS_RESOLVE. */
function resolveImport(lookup: Lookup, specifier: string, base: Node): Result {
  const manifest = lookup.layout.scopeOf(lookup.origin.directory);
  if (manifest === null) return unresolved('ERR_PACKAGE_IMPORT_NOT_DEFINED', { reason: 'no-scope' });
  if (manifest.isBroken) return brokenManifest(manifest, true);
  const where = { manifest, field: 'imports', subpath: specifier } as const;
  if (specifier === '#' || specifier.endsWith('/'))
    return mapFailure({ ...where, problem: 'invalid-subpath' });

  const mapped = loadMapped(lookup, manifest, 'imports', specifier);
  if (mapped.kind !== 'redirect') return mapped;
  const { specifier: target, mapping } = mapped;
  if (lookup.isCircling()) return cycle(manifest, 'imports', mapping.match.key);
  if (isPath(target))
    return mapFailure({ ...where, problem: 'invalid-target', match: mapping.match, target });

  const result = resolveByKind(lookup, target, baseOf(lookup, target, base), specifier);
  if (result.kind !== 'unresolved' || result.cause.reason !== 'no-package') return result;
  return mapFailure({ ...where, problem: 'package-not-found', match: mapping.match, target });
}

/** Whether a manifest that cannot be read might have had a say about this package name. */
function mightRedirect({ content: { text } }: Manifest, name: string, browser: boolean): boolean {
  if (browser && text.includes('"browser"')) return true;
  return text.includes('"exports"') && /"name"\s*:\s*"([^"]*)"/.exec(text)?.[1] === name;
}

function resolveBare(lookup: Lookup, specifier: string, base: Node, alias: string | undefined): Result {
  const { settings, origin } = lookup;
  const name = packageNameOf(specifier);
  if (settings.externals && isDeclaredExternal(lookup, specifier)) {
    return leaveExternal(lookup, specifier, () =>
      mapFile(lookup, loadPackage(lookup, specifier, name, base, false), resolveByKind)
    );
  }
  const scope = origin.hasImporter ? lookup.layout.scopeOf(origin.directory) : null;
  if (scope?.isBroken && mightRedirect(scope, name, settings.browser)) return brokenManifest(scope, true);
  const isNamesake = scope?.json.name === name;
  const self = isNamesake && scope.json.exports ? scope : undefined;
  const { resolveOnly } = settings;
  const isFiltered =
    resolveOnly !== undefined &&
    self === undefined &&
    !resolveOnly(name) &&
    !(alias && resolveOnly(packageNameOf(alias)));

  if (isBuiltin(specifier) && !lookup.prefersPackages && settings.preferBuiltin(specifier)) {
    const mayShadow =
      settings.warnOnShadowedPackage && !isFiltered && !isNamesake && !specifier.startsWith('node:');
    const installed = mayShadow ? loadPackage(lookup, specifier, name, base, false) : undefined;
    return {
      kind: 'builtin',
      id: specifier,
      shadowed: installed?.kind === 'found' ? installed.node.path : undefined
    };
  }
  if (isFiltered) return external(specifier, 'resolveOnly');
  if (self !== undefined) return loadExport(lookup, self, specifier.slice(name.length));
  const result = loadPackage(lookup, specifier, name, base, isNamesake);
  // Upstream bundles the unmapped file when a `#` import leads to it.
  const staysUnmapped = alias !== undefined && result.kind === 'found' && result.node.kind === 'file';
  return staysUnmapped ? result : mapFile(lookup, result, resolveByKind);
}

/** `alias` is the `#` import that led to this specifier. */
function resolveByKind(lookup: Lookup, specifier: string, base: Node, alias?: string): Result {
  if (isPath(specifier)) return resolvePath(lookup, specifier, base);
  if (specifier[0] === '#') return resolveImport(lookup, specifier, base);
  return resolveBare(lookup, specifier, base, alias);
}

function resolveInProject(lookup: Lookup, specifier: string, base: Node): Result {
  const { governance } = lookup.origin;
  return governance
    ? resolveThroughProjects(lookup, governance, specifier, base, resolveByKind)
    : resolveByKind(lookup, specifier, base);
}

/** Without an importer, "src/main.js" may be a path that lacks its "./". */
function resolveWithoutImporter(lookup: Lookup, specifier: string, base: Node): Result {
  const result = resolveInProject(lookup, specifier, base);
  const isOpen =
    result.kind === 'external'
      ? lookup.isEntry
      : result.kind === 'unresolved' && result.cause.reason !== 'map';
  if (!isOpen || isPath(specifier)) return result;
  const asPath = resolvePath(lookup, `./${specifier}`, base);
  return asPath.kind === 'unresolved' ? result : asPath;
}

export function resolveSpecifier(lookup: Lookup, specifier: string): Result {
  const { directory, hasImporter } = lookup.origin;
  if (!hasImporter) return resolveWithoutImporter(lookup, specifier, directory);
  const base = baseOf(lookup, specifier, directory);
  return mapSpecifier(lookup, specifier, base, resolveByKind) ?? resolveInProject(lookup, specifier, base);
}
