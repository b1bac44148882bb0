// Opens the caches of others. Upstream leaves no cached resolutions, and version 1 left them only if the build
// was given a cache, so they are made from what Rollup itself has cached.
import type { NormalizedInputOptions, ResolvedId } from 'rollup';
import type { Outcome } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isProxyId } from '../host/commonjs.js';
import { importerFileOf, PLUGIN_NAME } from '../host/context.js';
import { EMPTY_ID, findEmptiedSources } from '../host/empty-module.js';
import type { Host } from '../host/host.js';
import { type CachedModule, fingerprint, keyOf, type CachedResolutions } from './format.js';

type Treeshake = NormalizedInputOptions['treeshake'] | undefined;

/** Caches of version 2 may hold modules that stood for a skipped file or a kept `require()`, which nobody loads now. */
const MADE_UP_ID = /\.skipped-import$|\?lazy-barrel=|[\\/]__(?:not-installed|required)__[\\/]/;

/** They may also hold this call, which nobody defines now. */
const MADE_UP_CALL = '__nodeResolveRequire(';

export function holdsMadeUpParts({ id, code, resolvedSources }: CachedModule): boolean {
  const ids = [id, ...Object.values(resolvedSources).map((resolved) => resolved.id)];
  return ids.some((other) => MADE_UP_ID.test(other)) || code.includes(MADE_UP_CALL);
}

function fitsFlag(
  flag: boolean | null,
  id: string,
  cached: boolean | 'no-treeshake',
  treeshake: Treeshake
): boolean {
  return Boolean(flag ?? (treeshake ? treeshake.moduleSideEffects(id, false) : true)) === Boolean(cached);
}

function fits(
  outcome: Outcome,
  cached: ResolvedId,
  importer: string,
  { isExternal, treeshake }: Host
): boolean {
  if (outcome.kind !== 'file') return Boolean(cached.external) || outcome.kind === 'empty';
  const id = outcome.path + outcome.suffix;
  if (cached.external) return Boolean(isExternal?.(id, importer, true));
  return id === cached.id && fitsFlag(outcome.sideEffects, id, cached.moduleSideEffects, treeshake);
}

/** In version 1 the empty module itself had every name, and its importers were not rewritten. */
function takesSyntheticNames({ id, code, resolvedSources, syntheticNamedExports }: CachedModule): boolean {
  if (id === EMPTY_ID) return Boolean(syntheticNamedExports);
  return findEmptiedSources(code, (specifier) => resolvedSources[specifier]?.id === EMPTY_ID).length > 0;
}

/** Gives undefined if the module must be transformed again. `flag` is what this build says of its side effects. */
export function openResolutions(
  resolver: Resolver,
  host: Host,
  module: CachedModule,
  stored: CachedResolutions | undefined,
  flag: boolean | null | undefined
): CachedResolutions | undefined {
  if (stored?.version === 2) return stored;
  if (takesSyntheticNames(module)) return undefined;
  // Version 1 has the same fields, but no `version`.
  if (stored?.answers !== undefined) return { ...stored, version: 2 };
  const { id, rawId, moduleSideEffects, resolvedSources } = module;
  if (flag !== undefined && !fitsFlag(flag, id, moduleSideEffects, host.treeshake)) return undefined;
  const importer = importerFileOf(id, rawId);
  const resolutions: CachedResolutions = { version: 2, answers: {} };
  for (const [specifier, cached] of Object.entries(resolvedSources)) {
    // What the commonjs plugin made of a `require()` cannot be traced back to its specifier.
    if (importer !== undefined && (isProxyId(specifier) || isProxyId(cached.id))) return undefined;
    const isOurs = [PLUGIN_NAME, 'rollup', undefined].includes(cached.resolvedBy);
    if (!isOurs || specifier.includes('\0') || host.isExternal?.(specifier, id, false)) continue;
    const outcome = resolver.resolve({ specifier, importer, isRequire: false, isEntry: false });
    if (!fits(outcome, cached, id, host)) return undefined;
    resolutions.answers[keyOf(specifier, false)] = fingerprint(outcome);
  }
  return resolutions;
}
