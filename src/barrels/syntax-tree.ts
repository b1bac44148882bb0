// The two questions that need a parser. Both are rare, so the host's will do.
import { type Parse, type SyntaxNode, treeOf } from '../package/syntax.js';

const INERT_VALUE = /^(?:Literal|ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/;

function statementsOf(parse: Parse, code: string): SyntaxNode[] | undefined {
  return treeOf(code, parse)?.body as SyntaxNode[] | undefined;
}

function isInert(node: SyntaxNode): boolean {
  if (node.declaration) return isInert(node.declaration as SyntaxNode);
  if (node.type !== 'VariableDeclaration')
    return node.type === 'EmptyStatement' || node.directive !== undefined || INERT_VALUE.test(node.type);
  const declarations = node.declarations as { id: SyntaxNode; init: SyntaxNode | null }[];
  return declarations.every(
    ({ id, init }) => id.type === 'Identifier' && (!init || INERT_VALUE.test(init.type))
  );
}

/** Whether running the code plainly does nothing, as with `export const version = '1'`. */
export function doesNothing(parse: Parse, code: string): boolean {
  return /^[\s;]*$/.test(code) || Boolean(statementsOf(parse, code)?.every(isInert));
}

/** The names that code reads from these namespaces, as in `d3.max`. Undefined if it uses one in any other way. */
export function namesReadFrom(
  parse: Parse,
  code: string,
  namespaces: readonly string[]
): string[] | undefined {
  const isNamespace = (node: unknown): boolean =>
    /Identifier$/.test((node as SyntaxNode).type) && namespaces.includes((node as SyntaxNode).name as string);
  const pending: unknown[] | undefined = statementsOf(parse, code)?.filter(({ source }) => !source);
  if (pending === undefined) return undefined;
  const names: string[] = [];
  while (pending.length > 0) {
    const node = pending.pop() as SyntaxNode | null;
    if (typeof node !== 'object' || node === null) continue;
    if (isNamespace(node)) return undefined;
    if (node.type === 'MemberExpression' && !node.optional && isNamespace(node.object)) {
      const name = (node.property as SyntaxNode)[node.computed ? 'value' : 'name'];
      if (typeof name !== 'string') return undefined;
      names.push(name);
      continue;
    }
    for (const key of Object.keys(node))
      if (node.computed || (key !== 'property' && key !== 'key')) pending.push(node[key]);
  }
  return names;
}
