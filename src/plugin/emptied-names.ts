// Points the statements that take a name from an emptied module at the module that has every name.
import type { PluginContext, TransformResult } from 'rollup';
import { namesProperty, type Syntax, walk } from '../syntax/tree.js';
import { ANY_NAME_SPECIFIER, EMPTY_ID } from '../host/empty-module.js';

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
  for (const statement of statements.filter(({ source }) => !source))
    walk(statement as unknown as Syntax, ({ type, name }, parent, field) => {
      if (namesProperty(parent, field)) return false;
      if (type === 'Identifier' || type === 'JSXIdentifier') usedNames.add(name as string);
      return true;
    });

  let redirected = code;
  for (const statement of statements) {
    const { source } = statement;
    if (!source || !emptied.has(source.value) || !takesName(statement, usedNames)) continue;
    const literal = `"${ANY_NAME_SPECIFIER}"`.padEnd(source.end - source.start);
    redirected = redirected.slice(0, source.start) + literal + redirected.slice(source.end);
  }
  return redirected === code ? null : { code: redirected, map: null };
}
