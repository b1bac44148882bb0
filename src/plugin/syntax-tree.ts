/** Calls `visit` with each identifier's name in an ESTree, but for those that only name a property. */
export function visitNames(tree: object, visit: (name: string) => void): void {
  const pending: unknown[] = [tree];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next !== 'object' || next === null) continue;
    const node = next as Record<string, unknown>;
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') visit(node.name as string);
    for (const key of Object.keys(node)) {
      const namesProperty = (key === 'property' || key === 'key') && !node.computed;
      if (!namesProperty) pending.push(node[key]);
    }
  }
}
