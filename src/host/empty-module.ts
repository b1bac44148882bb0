// What the browser field's `false` leads to. The empty module itself is upstream's, so that every use which
// works there gives the same bytes. Only a statement that takes a name from it is pointed at a second module.
import type { LoadResult } from 'rollup';

export const EMPTY_ID = '\0node-resolve:empty.js';
const ANY_NAME_ID = '\0node-resolve:empty-names.js';
/** No specifier is shorter, so it can be written over any other without moving the code around it. */
export const ANY_NAME_SPECIFIER = '\0';

/** A backslash opens an escaped virtual id, of which the commonjs plugin writes one for each `require()`. */
export const TAKES_NAMES: RegExp = /\}\s*from\s*["'][^\\]/;
/** Passes over virtual ids, escaped or not. It starts with the word, for which V8 can skip ahead. */
const SPECIFIER_AFTER_NAMES = /from(?<=\}\s*from)\s*["'](?![\0\\])([^"'\n]+)/g;

export function resolveEmptyModule(specifier: string): string | null {
  if (specifier === ANY_NAME_SPECIFIER) return ANY_NAME_ID;
  return specifier === EMPTY_ID || specifier === ANY_NAME_ID ? specifier : null;
}

export function loadEmptyModule(id: string, isRolldown: boolean): LoadResult {
  if (id === EMPTY_ID) return 'export default {};';
  if (id !== ANY_NAME_ID) return null;
  // Rolldown has no `syntheticNamedExports`, but reads any name from CommonJS.
  if (isRolldown) return 'module.exports = {};';
  return { code: `export { default } from ${JSON.stringify(EMPTY_ID)};`, syntheticNamedExports: true };
}

/** The specifiers that the code seems to take names from and that `isEmptied` accepts. */
export function findEmptiedSources(code: string, isEmptied: (specifier: string) => boolean): string[] {
  const specifiers: string[] = [];
  SPECIFIER_AFTER_NAMES.lastIndex = 0;
  for (let match; (match = SPECIFIER_AFTER_NAMES.exec(code)) !== null;) {
    if (isEmptied(match[1] as string)) specifiers.push(match[1] as string);
  }
  return specifiers;
}
