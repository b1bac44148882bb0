// Rollup reuses the resolutions of a cached module. We keep what we answered for it in the module's `meta`, which
// is cached and dropped with it, so that a later build can tell whether that still holds.
// https://rollupjs.org/plugin-development/#shouldtransformcachedmodule
import type { CustomPluginOptions, ResolvedIdMap } from 'rollup';
import type { Outcome } from '../resolver/outcome.js';

/** A stored format: users save Rollup's cache to disk. It is never changed in place, as a cache may be used twice. */
export interface CachedResolutions {
  version: 2;
  /** By "i" for an import or "r" for a `require()`, and the specifier. */
  answers: Record<string, string>;
  /** The flag that the module was transformed with. */
  sideEffects?: boolean | null;
}

/** In `meta`, after a build with `lazyBarrels`: whether one of the module's imports was skipped. */
export const BARRELS_KEY = 'node-resolve:barrels';

/** What `shouldTransformCachedModule` is given. */
export interface CachedModule {
  id: string;
  rawId?: string;
  code: string;
  meta: CustomPluginOptions;
  syntheticNamedExports: boolean | string;
  moduleSideEffects: boolean | 'no-treeshake';
  resolvedSources: ResolvedIdMap;
}

export const keyOf = (specifier: string, isRequire: boolean): string => (isRequire ? 'r' : 'i') + specifier;

export function fingerprint(outcome: Outcome): string {
  if (outcome.kind === 'file') return `${outcome.path}${outcome.suffix}:${outcome.sideEffects}`;
  if (outcome.kind === 'unresolved' && outcome.absentTarget)
    return `${outcome.absentTarget.id}:${outcome.absentTarget.sideEffects}`;
  return 'id' in outcome ? `${outcome.kind}:${outcome.id}` : outcome.kind;
}
