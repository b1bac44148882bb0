// The little that we need to know of the syntax tree that the host's parser gives.
import type { AttachedScope } from '@rollup/pluginutils';
import { loadPluginutils } from '../libraries/load.js';

export interface Syntax {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

export type Parse = (code: string, options: { allowReturnOutsideFunction: boolean }) => unknown;

/** Null for code that the parser refuses. */
export function treeOf(code: string, parse: Parse): Syntax | null {
  try {
    return parse(code, { allowReturnOutsideFunction: true }) as Syntax;
  } catch {
    return null;
  }
}

export type Scope = AttachedScope;

/** Gives the top scope. pluginutils leaves imports out of it. */
export function attachScopes(tree: Syntax): Scope {
  const scope = loadPluginutils().attachScopes(tree, 'scope');
  for (const { type, specifiers } of tree.body as Syntax[])
    for (const { local } of type === 'ImportDeclaration' ? (specifiers as Syntax[]) : [])
      scope.declarations[(local as Syntax).name as string] = true;
  return scope;
}

export function treeWithScopes(code: string, parse: Parse): Syntax | null {
  const tree = treeOf(code, parse);
  return tree && Object.assign(tree, { scope: attachScopes(tree) });
}

/** In a tree with scopes, that of a node whose parent is in `above`. */
export const scopeOf = (syntax: Syntax, above: Scope | undefined): Scope => (syntax.scope ?? above) as Scope;

/**
 * Visits each node before its children. `visit` is given what it has returned for the parent, and `false` skips the
 * children. It does not recurse, since a long chain such as `a + b + …` is as deep as it is long.
 */
export function walk<State = true>(
  root: Syntax | null,
  visit: (
    syntax: Syntax,
    parent: Syntax | undefined,
    field: string,
    state: State | undefined
  ) => State | false
): void {
  const pending: [Syntax, Syntax | undefined, string, State | undefined][] = root
    ? [[root, undefined, '', undefined]]
    : [];
  for (let next; (next = pending.pop());) {
    const [syntax] = next;
    const state = visit(...next);
    if (state === false) continue;
    for (const field of Object.keys(syntax).reverse()) {
      const value = syntax[field] as Syntax | (Syntax | null)[] | null;
      if (typeof value !== 'object' || value === null) continue;
      for (const child of Array.isArray(value) ? [...value].reverse() : [value])
        if (child?.type !== undefined) pending.push([child, syntax, field, state]);
    }
  }
}

/** Whether a node only names a property, as the `b` of `a.b` or `{ b: 1 }`. */
export const namesProperty = (parent: Syntax | undefined, field: string): boolean =>
  (field === 'property' || field === 'key') && !parent?.computed;

/** What a call of Node's `require` or `module.require` with a fixed text asks for. */
export function requiredBy({ type, callee, arguments: given }: Syntax, scope?: Scope): string | undefined {
  if (type !== 'CallExpression') return undefined;
  const { name, object, property, computed } = callee as Syntax;
  const isOfModule =
    (object as Syntax | undefined)?.name === 'module' && !computed && (property as Syntax).name === 'require';
  if ((name !== 'require' && !isOfModule) || scope?.contains(isOfModule ? 'module' : 'require'))
    return undefined;
  const [{ value, quasis } = {}] = given as { value?: unknown; quasis?: { value: { cooked: string } }[] }[];
  if (typeof value === 'string') return value;
  return quasis?.length === 1 ? quasis[0]?.value.cooked : undefined;
}

export function awaitsAtTopLevel(code: string, parse: Parse): boolean {
  let awaits = false;
  walk(code.includes('await') ? treeOf(code, parse) : null, (syntax) => {
    awaits ||= syntax.type === 'AwaitExpression' || syntax.await === true || syntax.kind === 'await using';
    return !syntax.type.includes('Function');
  });
  return awaits;
}
