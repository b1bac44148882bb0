// What the browser field's `false` leads to. The empty module itself is upstream's, so that every use which
// works there gives the same bytes. Only a statement that takes a name from it is pointed at a second module.
import type { LoadResult, PluginContext, TransformResult } from 'rollup';
import { visitNames } from './syntax-tree.js';

export const EMPTY_ID = '\0node-resolve:empty.js';
const ANY_NAME_ID = '\0node-resolve:empty-names.js';
/** No specifier is shorter, so it can be written over any other without moving the code around it. */
const ANY_NAME_SPECIFIER = '\0';

const SPECIFIER_AFTER_NAMES = /\}\s*from\s*["']([^"'\n]+)/g;

interface Name {
  name?: string;
  value?: string;
}

interface Statement {
  type: string;
  source?: { value: string; start: number; end: number } | null;
  specifiers?: { type: string; local: Name; imported?: Name }[];
}

const isDefault = ({ name, value }: Name): boolean => (name ?? value) === 'default';

export function resolveEmptyModule(specifier: string): string | null {
  if (specifier === ANY_NAME_SPECIFIER) return ANY_NAME_ID;
  return specifier === EMPTY_ID || specifier === ANY_NAME_ID ? specifier : null;
}

export function loadEmptyModule(id: string, hasSyntheticExports: boolean): LoadResult {
  if (id === EMPTY_ID) return 'export default {};';
  if (id !== ANY_NAME_ID) return null;
  // Any name can be read from CommonJS, too.
  if (!hasSyntheticExports) return 'module.exports = {};';
  return { code: `export { default } from ${JSON.stringify(EMPTY_ID)};`, syntheticNamedExports: true };
}

/** The specifiers that the code seems to take names from and that `isEmptied` accepts. */
export function findEmptiedSources(code: string, isEmptied: (specifier: string) => boolean): string[] {
  const specifiers: string[] = [];
  for (const [, specifier = ''] of code.matchAll(SPECIFIER_AFTER_NAMES)) {
    if (isEmptied(specifier)) specifiers.push(specifier);
  }
  return specifiers;
}

/** An import whose names go unused builds upstream, so it stays as it is. */
function takesName({ type, specifiers = [] }: Statement, usedNames: Set<string | undefined>): boolean {
  if (type === 'ExportNamedDeclaration') return specifiers.some(({ local }) => !isDefault(local));
  return specifiers.some(
    ({ imported, local }) => imported && !isDefault(imported) && usedNames.has(local.name)
  );
}

export async function redirectNamedImports(
  context: PluginContext,
  code: string,
  id: string,
  specifiers: string[],
  lang: string | undefined
): Promise<TransformResult> {
  const emptied = new Set<string>();
  // Another plugin, or `external`, may take the import before the browser field does.
  for (const specifier of new Set(specifiers)) {
    const resolved = await context.resolve(specifier, id, { skipSelf: false });
    if (resolved?.id === EMPTY_ID) emptied.add(specifier);
  }
  if (emptied.size === 0) return null;

  const syntax = { jsx: true, lang };
  let statements: Statement[];
  try {
    statements = context.parse(code, syntax).body as Statement[];
  } catch {
    // The host reports bad syntax with its place.
    return null;
  }
  const usedNames = new Set<string | undefined>();
  const users = statements.filter(({ source }) => !source);
  visitNames(users, (name) => usedNames.add(name));

  let redirected = code;
  for (const statement of statements) {
    const { source } = statement;
    if (!source || !emptied.has(source.value) || !takesName(statement, usedNames)) continue;
    const literal = `"${ANY_NAME_SPECIFIER}"`.padEnd(source.end - source.start);
    redirected = redirected.slice(0, source.start) + literal + redirected.slice(source.end);
  }
  return redirected === code ? null : { code: redirected, map: null };
}
