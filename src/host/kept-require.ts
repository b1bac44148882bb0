// How a `require()` that stays a call travels through a build. The commonjs plugin would turn it into an import, so
// it is given another name until its chunk is rendered.
import type { NormalizedOutputOptions } from 'rollup';

export const KEPT_CALL = '__nodeResolveRequire';
export const KEPT_CALLS: RegExp = /\b__nodeResolveRequire\(\s*["'`]([^"'`]*)["'`]\s*\)/g;

/** A later plugin may change the quotes, so the id holds none. */
export const keptCallOf = (id: string): string =>
  `${KEPT_CALL}("${encodeURIComponent(id).replaceAll("'", '%27')}")`;

export function notFoundError(id: string): string {
  return `Object.assign(new Error(${JSON.stringify(`Cannot find module '${id}'`)}), { code: 'MODULE_NOT_FOUND' })`;
}

/** Rolldown runs a CommonJS module when it is required, so there a module can stand for a missing package. */
export const MISSING_PREFIX = '\0node-resolve:missing/';

export const missingIdOf = (specifier: string): string =>
  `${MISSING_PREFIX}${encodeURIComponent(specifier)}.cjs`;

export function loadMissing(id: string): string | null {
  if (!id.startsWith(MISSING_PREFIX)) return null;
  const error = notFoundError(decodeURIComponent(id.slice(MISSING_PREFIX.length, -'.cjs'.length)));
  // A module that throws would run only once, and a second `require()` would get an empty object.
  return `Object.defineProperty(module, 'exports', { get() { throw ${error}; } });`;
}

export type Output = Pick<NormalizedOutputOptions, 'format'> &
  Partial<Pick<NormalizedOutputOptions, 'globals' | 'paths'>>;

/** What `output.paths` or `output.globals` says of an external. */
export function outputNameOf(option: Output['paths'], id: string): string | undefined {
  if (typeof option === 'function') return option(id) || undefined;
  return option && Object.hasOwn(option, id) ? option[id] : undefined;
}
