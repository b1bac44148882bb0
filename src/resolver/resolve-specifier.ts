// Sorts a specifier into its kind, and follows the maps that turn one specifier into another.
import type { BrowserRule } from '../package/browser-map.js';
import type { Manifest } from '../package/manifest.js';
import { ruleForFile, ruleForSpecifier } from './browser-rules.js';
import { loadPath } from './load-directory.js';
import { loadExport, loadMapped, mapFailure } from './load-mapped.js';
import { loadPackage } from './load-package.js';
import { loadThroughProject } from './load-through-project.js';
import type { Lookup } from './lookup.js';
import { brokenManifest, missingTarget, type Node, NOT_FOUND, type Result, unresolved } from './outcome.js';
import { baseOf } from './policy.js';
import { isBuiltin, isPath, isRelative, namesDirectory, packageNameOf } from './specifier.js';

const MAX_REDIRECTS = 64;

function cycle(manifest: Manifest, field: string, key: string): Result {
  return unresolved('ERR_INVALID_PACKAGE_CONFIG', { reason: 'cycle', manifest, field, key });
}

function followRule(lookup: Lookup, rule: BrowserRule, base: Node): Result {
  const { manifest, key, target } = rule;
  lookup.trace?.push({ step: 'key', field: 'browser', key, conditions: [], target });
  if (target === false) return { kind: 'empty' };
  if (++lookup.redirects > MAX_REDIRECTS) return cycle(manifest, 'browser', key);

  const asPackage = isRelative(target)
    ? undefined
    : resolveByKind(lookup, target, baseOf(lookup, target, base));
  if (asPackage !== undefined && asPackage.kind !== 'unresolved' && asPackage.kind !== 'external')
    return asPackage;
  const node = lookup.fs.join(manifest.directory, target);
  const asFile = loadPath(lookup, node, namesDirectory(target));
  return asFile ?? asPackage ?? missingTarget(manifest, 'browser', key, node);
}

/** Replaces a found file as the browser map of its own package says. */
function applyBrowserMap(lookup: Lookup, result: Result): Result {
  if (result.kind !== 'found' || !lookup.settings.browser) return result;
  const rule = ruleForFile(lookup, result);
  if (rule === undefined) return result;
  const replacement = followRule(lookup, rule, rule.manifest.directory);
  if (replacement.kind !== 'found') return replacement;
  // One step only, unless it led to another key that is not on disk.
  if (replacement.node.kind !== 'file') return applyBrowserMap(lookup, replacement);
  return isRelative(rule.target as string)
    ? { ...replacement, owner: result.owner, mapping: result.mapping }
    : replacement;
}

function resolvePath(lookup: Lookup, specifier: string, base: Node): Result {
  const file = lookup.fs.resolve(base, specifier);
  const result = loadPath(lookup, file, namesDirectory(specifier));
  if (result !== undefined) return applyBrowserMap(lookup, result);
  return lookup.suspect ?? unresolved(NOT_FOUND, { reason: 'no-file', file });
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
  if (++lookup.redirects > MAX_REDIRECTS) return cycle(manifest, 'imports', mapping.match.key);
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

  if (isBuiltin(specifier) && settings.preferBuiltin(specifier)) {
    const mayShadow =
      settings.warnOnShadowedPackage && !isFiltered && !isNamesake && !specifier.startsWith('node:');
    const installed = mayShadow ? loadPackage(lookup, specifier, name, base, false) : undefined;
    return {
      kind: 'builtin',
      id: specifier,
      shadowed: installed?.kind === 'found' ? installed.node.path : undefined
    };
  }
  if (isFiltered) return { kind: 'external', id: specifier };
  if (self !== undefined) return loadExport(lookup, self, specifier.slice(name.length));
  const result = loadPackage(lookup, specifier, name, base, isNamesake);
  // Upstream bundles the unmapped file when a `#` import leads to it.
  const staysUnmapped = alias !== undefined && result.kind === 'found' && result.node.kind === 'file';
  return staysUnmapped ? result : applyBrowserMap(lookup, result);
}

/** `alias` is the `#` import that led to this specifier. */
function resolveByKind(lookup: Lookup, specifier: string, base: Node, alias?: string): Result {
  if (isPath(specifier)) return resolvePath(lookup, specifier, base);
  if (specifier[0] === '#') return resolveImport(lookup, specifier, base);
  return resolveBare(lookup, specifier, base, alias);
}

/** The importer's tsconfig has the first word on a specifier, as in TypeScript. */
function resolveInProject(lookup: Lookup, specifier: string, base: Node): Result {
  const { project } = lookup.origin;
  if (project === undefined) return resolveByKind(lookup, specifier, base);
  const aliased = loadThroughProject(lookup, project, specifier, base);
  if (aliased?.kind === 'found') return applyBrowserMap(lookup, aliased);
  const result = resolveByKind(lookup, specifier, base);
  const isUnknown =
    result.kind === 'unresolved' && (result.cause.reason === 'no-package' || specifier[0] === '#');
  return (isUnknown && aliased) || result;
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
  const { browserMap, directory, hasImporter } = lookup.origin;
  if (!hasImporter) return resolveWithoutImporter(lookup, specifier, directory);
  const base = baseOf(lookup, specifier, directory);
  const rule = browserMap && ruleForSpecifier(lookup, browserMap, specifier, base);
  if (rule === undefined) return resolveInProject(lookup, specifier, base);
  const replacement = followRule(lookup, rule, base);
  const isUnmapped =
    replacement.kind === 'found' && (isRelative(rule.target as string) || replacement.node.kind !== 'file');
  return isUnmapped ? applyBrowserMap(lookup, replacement) : replacement;
}
