// Finds the `require()` calls in a module, and whether each runs as the module loads.
interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

export interface RequireCall {
  specifier: string;
  /** Whether it is in a function or a branch, and so may run later or never. */
  isLazy: boolean;
  /** Whether a `try` catches its failure. */
  isTried: boolean;
}

export type Parse = (code: string, options: { allowReturnOutsideFunction: boolean }) => unknown;
type Place = Omit<RequireCall, 'specifier'>;

const FUNCTION = /Function(?:Declaration|Expression)$|^PropertyDefinition$/;
const BRANCH = /^(?:IfStatement|ConditionalExpression|LogicalExpression|SwitchCase|CatchClause)$/;

function specifierOf({ type, callee, arguments: given }: SyntaxNode): string | undefined {
  if (type !== 'CallExpression' || (callee as SyntaxNode).name !== 'require') return undefined;
  const [{ value, quasis } = {}] = given as { value?: unknown; quasis?: { value: { cooked: string } }[] }[];
  if (typeof value === 'string') return value;
  return quasis?.length === 1 ? quasis[0]?.value.cooked : undefined;
}

/** The place of what a node holds in one of its fields. */
function placeIn(code: string, node: SyntaxNode, field: string, place: Place, isCalled: boolean): Place {
  if (FUNCTION.test(node.type)) return isCalled ? place : { isLazy: true, isTried: false };
  if (node.type === 'TryStatement' && field === 'block') return { ...place, isTried: true };
  if (!BRANCH.test(node.type) || field === 'test' || field === 'left') return place;
  const test = (node.test ?? node.left) as SyntaxNode | null | undefined;
  // A UMD wrapper only asks which loader it runs in.
  const asksForLoader =
    test && /typeof\s+(?:exports|module|require)\b/.test(code.slice(test.start, test.end));
  return asksForLoader ? place : { ...place, isLazy: true };
}

/** Code that the parser refuses has none. */
export function findRequireCalls(code: string, parse: Parse): RequireCall[] {
  const calls: RequireCall[] = [];
  const pending: [unknown, Place, boolean][] = [];
  try {
    const tree = /\brequire\s*\(/.test(code) ? parse(code, { allowReturnOutsideFunction: true }) : null;
    pending.push([tree, { isLazy: false, isTried: false }, false]);
  } catch {
    return calls;
  }
  for (let next; (next = pending.pop());) {
    const [node, place, isCalled] = next as [SyntaxNode | null, Place, boolean];
    if (typeof node !== 'object' || node === null) continue;
    const specifier = specifierOf(node);
    if (specifier !== undefined) calls.push({ specifier, ...place });
    for (const [field, child] of Object.entries(node)) {
      // As in `(function () {}).call(this)`.
      const calledToo = field === 'callee' || (isCalled && (field === 'object' || field === 'expression'));
      pending.push([child, placeIn(code, node, field, place, isCalled), calledToo]);
    }
  }
  return calls.reverse();
}
