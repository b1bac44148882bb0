// Finds the `require()` calls in a module, and whether each runs as the module loads.
import { type Parse, requiredBy, type SyntaxNode, treeOf, walk } from './syntax.js';

export interface RequireCall {
  specifier: string;
  /** Whether it is in a function or a branch, and so may run later or never. */
  isLazy: boolean;
  /** Whether a `try` catches its failure. */
  isTried: boolean;
}

type Place = Omit<RequireCall, 'specifier'>;

const FUNCTION = /Function(?:Declaration|Expression)$|^PropertyDefinition$/;
const BRANCH = /^(?:IfStatement|ConditionalExpression|LogicalExpression|SwitchCase|CatchClause)$/;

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
  walk<{ place: Place; isCalled: boolean }>(
    /\brequire\s*\(/.test(code) ? treeOf(code, parse) : null,
    (node, parent, field, above) => {
      if (!parent || !above) return { place: { isLazy: false, isTried: false }, isCalled: false };
      const place = placeIn(code, parent, field, above.place, above.isCalled);
      const specifier = requiredBy(node);
      if (specifier !== undefined) calls.push({ specifier, ...place });
      return {
        place,
        isCalled: field === 'callee' || (above.isCalled && (field === 'object' || field === 'expression'))
      };
    }
  );
  return calls;
}
