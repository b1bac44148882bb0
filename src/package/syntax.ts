// The little that we need to know of the syntax tree that the host's parser gives.
export interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

export type Parse = (code: string, options: { allowReturnOutsideFunction: boolean }) => unknown;

/** Null for code that the parser refuses. */
export function treeOf(code: string, parse: Parse): SyntaxNode | null {
  try {
    return parse(code, { allowReturnOutsideFunction: true }) as SyntaxNode;
  } catch {
    return null;
  }
}

/** Visits the nodes in source order. `placeIn` tells each child what it needs to know of its ancestors. */
export function walk<Place>(
  root: SyntaxNode | null,
  rootPlace: Place,
  visit: (node: SyntaxNode, place: Place) => void,
  placeIn: (node: SyntaxNode, field: string, place: Place) => Place
): void {
  const pending: [SyntaxNode, Place][] = root ? [[root, rootPlace]] : [];
  for (let next; (next = pending.pop());) {
    const [node, place] = next;
    visit(node, place);
    const children: [SyntaxNode, Place][] = [];
    for (const [field, value] of Object.entries(node)) {
      if (typeof value !== 'object' || value === null) continue;
      const inner = placeIn(node, field, place);
      for (const child of (Array.isArray(value) ? value : [value]) as (SyntaxNode | null)[])
        if (child?.type !== undefined) children.push([child, inner]);
    }
    for (const child of children.sort(([a], [b]) => b.start - a.start)) pending.push(child);
  }
}

/** What a call of `require` with a fixed text asks for. */
export function requiredBy({ type, callee, arguments: given }: SyntaxNode): string | undefined {
  if (type !== 'CallExpression' || (callee as SyntaxNode).name !== 'require') return undefined;
  const [{ value, quasis } = {}] = given as { value?: unknown; quasis?: { value: { cooked: string } }[] }[];
  if (typeof value === 'string') return value;
  return quasis?.length === 1 ? quasis[0]?.value.cooked : undefined;
}
