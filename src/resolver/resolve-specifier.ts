// Sorts a specifier into its kind, and follows the maps that turn one specifier into another.
// The steps are Node's: https://nodejs.org/api/esm.html#resolution-algorithm-specification
import type { Manifest } from '../package/manifest.js';
import { replaceFile, replaceSpecifier } from './browser-field.js';
import { loadPath } from './load-directory.js';
import { loadExport, loadMapped, mapFailure } from './load-mapped.js';
import { resolveExternal, resolveExternalFile } from './externals.js';
import { resolveThroughProjects } from './tsconfig-paths.js';
import { findPackage, loadPackage } from './load-package.js';
import { type Context, redirected } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import {
  brokenManifest,
  cycle,
  external,
  NOT_FOUND,
  type StepOutcome,
  unresolved,
  type Unresolved
} from './outcome.js';
import { fallbackKeyFor } from './fallback.js';
import { baseOf } from './policy.js';
import { isBuiltin, isPath, namesDirectory, packageNameOf } from './specifier.js';

function resolvePath(context: Context, specifier: string, base: PathNode): StepOutcome {
  const file = context.fs.resolve(base, specifier);
  const deadEnds: Unresolved[] = [];
  const result = loadPath(context, file, namesDirectory(specifier), deadEnds);
  if (result === undefined) return deadEnds[0] ?? unresolved(NOT_FOUND, { reason: 'no-file', file });
  // The alias plugin turns a package's name into a path.
  return resolveExternalFile(context, result, file) ?? replaceFile(context, result, resolveByKind);
}

/** Node's PACKAGE_IMPORTS_RESOLVE. */
function resolveImport(context: Context, specifier: string, base: PathNode): StepOutcome {
  const manifest = context.layout.scopeOf(context.origin.directory);
  if (manifest === null) return unresolved('ERR_PACKAGE_IMPORT_NOT_DEFINED', { reason: 'no-scope' });
  if (manifest.isBroken) return brokenManifest(manifest, true);
  const where = { manifest, field: 'imports', subpath: specifier } as const;
  if (specifier === '#' || specifier.endsWith('/'))
    return mapFailure({ ...where, problem: 'invalid-subpath' });

  const mapped = loadMapped(context, manifest, 'imports', specifier);
  if (mapped.kind !== 'redirect') return replaceFile(context, mapped, resolveByKind);
  const { specifier: target, mapping } = mapped;
  const next = redirected(context);
  if (next === undefined) return cycle(manifest, 'imports', mapping.match.key);
  if (isPath(target))
    return mapFailure({ ...where, problem: 'invalid-target', match: mapping.match, target });

  const result =
    replaceSpecifier(next, target, resolveByKind) ??
    resolveByKind(next, target, baseOf(context, target, base), specifier);
  if (result.kind !== 'unresolved' || result.cause.reason !== 'no-package') return result;
  return mapFailure({ ...where, problem: 'package-not-found', match: mapping.match, target });
}

/** Whether a manifest that cannot be read might have had a say about this package name. */
function mightRedirect({ content: { text } }: Manifest, name: string, browser: boolean): boolean {
  if (browser && text.includes('"browser"')) return true;
  return text.includes('"exports"') && /"name"\s*:\s*"([^"]*)"/.exec(text)?.[1] === name;
}

function resolveBare(
  context: Context,
  specifier: string,
  base: PathNode,
  alias: string | undefined
): StepOutcome {
  const { settings, origin } = context;
  const name = packageNameOf(specifier);
  const scope = origin.hasImporter ? context.layout.scopeOf(origin.directory) : null;
  if (scope?.isBroken && mightRedirect(scope, name, settings.browser)) return brokenManifest(scope, true);
  const isNamesake = scope?.json.name === name;
  const self = isNamesake && scope.json.exports ? scope : undefined;
  const { resolveOnly } = settings;
  const isFiltered =
    resolveOnly !== undefined &&
    self === undefined &&
    !resolveOnly(name) &&
    !(alias && resolveOnly(packageNameOf(alias)));

  const mayBeBuiltin = isBuiltin(specifier) && !context.prefersPackages;
  // The fallback replaces the built-in later. A stray package named "stream" must not come between.
  const hasFallback =
    mayBeBuiltin && !isNamesake && fallbackKeyFor(settings.fallback, specifier) !== undefined;
  if (hasFallback || (mayBeBuiltin && settings.preferBuiltin(specifier))) {
    const mayShadow =
      !hasFallback &&
      settings.warnOnShadowedPackage &&
      !isFiltered &&
      !isNamesake &&
      !specifier.startsWith('node:');
    const installed = mayShadow ? loadPackage(context, specifier, name, base) : undefined;
    return {
      kind: 'builtin',
      id: specifier,
      shadowed: installed?.kind === 'found' ? installed.node.path : undefined
    };
  }
  if (isFiltered) return external(specifier, 'resolveOnly');
  // In Node, a package map has the first word on a package's own name too.
  const isMapped =
    isNamesake && settings.packageMap !== undefined && findPackage(context, name, origin.directory) !== null;
  if (self !== undefined && !isMapped) return loadExport(context, self, specifier.slice(name.length));
  const result = loadPackage(context, specifier, name, isMapped && self ? origin.directory : base);
  return replaceFile(context, result, resolveByKind);
}

function resolveName(context: Context, specifier: string, base: PathNode, alias?: string): StepOutcome {
  return specifier[0] === '#'
    ? resolveImport(context, specifier, base)
    : resolveBare(context, specifier, base, alias);
}

function leaveIfExternal(context: Context, specifier: string, base: PathNode): StepOutcome | undefined {
  return resolveExternal(context, specifier, base, (free) => resolveName(free, specifier, base));
}

/** `alias` is the `#` import that led to this specifier. */
function resolveByKind(context: Context, specifier: string, base: PathNode, alias?: string): StepOutcome {
  if (isPath(specifier)) return resolvePath(context, specifier, base);
  return leaveIfExternal(context, specifier, base) ?? resolveName(context, specifier, base, alias);
}

/** Whether a tsconfig has led to another file of the project's own package, as from "redux/store" to src/redux/store.ts. */
function staysInProject({ importer, layout }: Context, specifier: string, result: StepOutcome): boolean {
  if (result.kind !== 'found' || result.aliasOf === undefined || result.aliasOf === importer) return false;
  const project = layout.project();
  // These are external only because `include` names them.
  if (specifier[0] === '#' || project?.json.name === packageNameOf(specifier)) return false;
  const { parent, isInModules } = layout.canonical(result.node);
  return !isInModules && layout.packageOf(parent as PathNode, project) === project;
}

function resolveInProject(context: Context, specifier: string, base: PathNode): StepOutcome {
  const { tsconfigScope } = context.origin;
  if (tsconfigScope === undefined) return resolveByKind(context, specifier, base);
  const result = resolveThroughProjects(context, tsconfigScope, specifier, base, resolveByKind);
  // A workspace package is often both a dependency and an alias of its sources.
  const leftOut = isPath(specifier) ? undefined : leaveIfExternal(context, specifier, base);
  return leftOut === undefined || staysInProject(context, specifier, result) ? result : leftOut;
}

/** Without an importer, "src/main.js" may be a path that lacks its "./". */
function resolveWithoutImporter(context: Context, specifier: string, base: PathNode): StepOutcome {
  const result = resolveInProject(context, specifier, base);
  const isOpen =
    result.kind === 'external'
      ? context.isEntry
      : result.kind === 'unresolved' && result.cause.reason !== 'map';
  if (!isOpen || isPath(specifier)) return result;
  const asPath = resolvePath(context, `./${specifier}`, base);
  return asPath.kind === 'unresolved' ? result : asPath;
}

export function resolveSpecifier(context: Context, specifier: string): StepOutcome {
  const { directory, hasImporter } = context.origin;
  if (!hasImporter) return resolveWithoutImporter(context, specifier, directory);
  const base = baseOf(context, specifier, directory);
  return replaceSpecifier(context, specifier, resolveByKind) ?? resolveInProject(context, specifier, base);
}
