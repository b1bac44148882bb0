// How a `require()` that stays a call travels through a build. The commonjs plugin would turn it into an import, so
// `require('a/b')` becomes `__keptRequire_a$2f$b()`. To Rollup and later plugins that is a call of a global like any
// other. Each chunk that still has the name defines it at its top.
import type { NormalizedOutputOptions } from 'rollup';

export interface KeptCall {
  readonly name: string;
  readonly id: string;
  readonly isInTry: boolean;
}

const KEPT_NAME = /__(kept|tried)Require_([\w$]+)/g;

export function keptNameOf(id: string, isInTry: boolean): string {
  const escaped = id.replace(/\W/g, (character) => `$${character.charCodeAt(0).toString(16)}$`);
  return `__${isInTry ? 'tried' : 'kept'}Require_${escaped}`;
}

export const hasKeptCall = (code: string): boolean =>
  code.includes('Require_') && code.search(KEPT_NAME) >= 0;

export function keptCallsIn(code: string): KeptCall[] {
  return [...code.matchAll(KEPT_NAME)].map(([name, kind, escaped = '']) => ({
    name,
    id: escaped.replace(/\$([\da-f]+)\$/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    isInTry: kind === 'tried'
  }));
}

/** The statements that throw what Node would. */
export function throwNotFound(id: string): string {
  const message = JSON.stringify(`Cannot find module '${id}'`);
  return `const error = new globalThis.Error(${message}); error.code = 'MODULE_NOT_FOUND'; throw error;`;
}

/** Rolldown runs a CommonJS module when it is required, so there a module can stand for a missing package. */
export const MISSING_PREFIX = '\0node-resolve:missing/';

export const missingIdOf = (specifier: string): string =>
  `${MISSING_PREFIX}${encodeURIComponent(specifier)}.cjs`;

export function loadMissing(id: string): string | null {
  if (!id.startsWith(MISSING_PREFIX)) return null;
  const failure = throwNotFound(decodeURIComponent(id.slice(MISSING_PREFIX.length, -'.cjs'.length)));
  // A module that throws would run only once, and a second `require()` would get an empty object.
  return `Object.defineProperty(module, 'exports', { get() { ${failure} } });`;
}

/** What `output.paths` or `output.globals` says of an external. Rollup 5 tells a function of import attributes too. */
export function outputNameOf(
  option: NormalizedOutputOptions['paths'] | undefined,
  id: string,
  rollupMajor: number
): string | undefined {
  if (typeof option !== 'function') return option && Object.hasOwn(option, id) ? option[id] : undefined;
  const nameOf: (id: string, more?: object) => string = option;
  return (rollupMajor >= 5 ? nameOf(id, { attributes: {} }) : nameOf(id)) || undefined;
}
