import type { CustomPluginOptions, PluginContext, ResolvedId, ResolveIdResult } from 'rollup';

export const PLUGIN_NAME = 'node-resolve';

/** In `custom`, this marks a question about an import that may never be loaded. Its failure is nobody's concern. */
export const PROBE = `${PLUGIN_NAME}:probe`;

/** Direct callers and older hosts offer only part of Rollup's context. */
export type HostContext = Pick<PluginContext, 'resolve' | 'warn'> & Partial<PluginContext>;

export interface ResolveOptions {
  attributes?: Record<string, string>;
  custom?: CustomPluginOptions;
  isEntry?: boolean;
  /** Rollup 5: the importer without its import attributes, and those attributes. */
  importerRawId?: string;
  importerAttributes?: Record<string, string>;
  /** Rolldown and Vite 8. */
  kind?: string;
}

export type ResolveIdHandler = (
  this: HostContext,
  specifier: string,
  importer: string | undefined,
  options?: ResolveOptions
) => Promise<ResolveIdResult>;

export interface RollupAnswer {
  id: string;
  moduleSideEffects: boolean | null;
}

interface OwnOptions {
  isRequire?: boolean;
  /** Present in the second pass. */
  resolved?: RollupAnswer;
}

export function ownOptionsOf(options: ResolveOptions): OwnOptions | undefined {
  return options.custom?.[PLUGIN_NAME] as OwnOptions | undefined;
}

export function isRequireCall(options: ResolveOptions): boolean {
  return Boolean(ownOptionsOf(options)?.isRequire) || options.kind === 'require-call';
}

/** A virtual importer counts as none. */
export function importerFileOf(importer: string | undefined, rawId: string | undefined): string | undefined {
  const id = rawId ?? importer;
  return id && !id.includes('\0') ? id : undefined;
}

/** An answer of `this.resolve` as a hook's own. Rollup reads `external: true` anew, and may take it for 'absolute'. */
export function asResult(resolved: ResolvedId | null): ResolveIdResult {
  return resolved?.external === true ? { ...resolved, external: 'relative' } : resolved;
}
