// Finds the `require()` calls in a module, and which of them plainly run as it loads.
import { type Parse, requiredBy, type Scope, scopeOf, type Syntax, treeWithScopes, walk } from './tree.js';

export interface RequireCall {
  readonly specifier: string;
  readonly start: number;
  readonly end: number;
  /** Whether it is part of a plain top-level statement that always runs, such as `const a = require('a').b`. */
  readonly isPlain: boolean;
  readonly isInTry: boolean;
}

/** The nodes that evaluate all of their parts, at once. Any other, or an unknown one, may leave a part for later. */
const EVALUATES_ALL =
  /^(?:Program|ExpressionStatement|VariableDeclarat(?:ion|or)|Export(?:Named|Default)Declaration|Property|SpreadElement|TemplateLiteral|(?:Call|New|Member|Object|Array|Sequence|Binary|Unary|Assignment)Expression)$/;
const CONDITIONAL_ASSIGNMENT = /^(?:\|\||&&|\?\?)=$/;
const FUNCTION = /Function(?:Declaration|Expression)$/;
const LEAVES = /^(?:ReturnStatement|ThrowStatement|AwaitExpression)$/;

const isExit = ({ type, callee }: Syntax): boolean =>
  type === 'CallExpression' && ((callee as Syntax).property as Syntax | undefined)?.name === 'exit';

/** Code that the parser refuses has none. */
export function findRequireCalls(code: string, parse: Parse): RequireCall[] {
  const calls: RequireCall[] = [];
  let mayHaveLeft = false;
  walk<{ isPlain: boolean; isInTry: boolean; isInFunction: boolean; scope: Scope }>(
    treeWithScopes(code, parse),
    (syntax, parent, field, above) => {
      const { type, start, end, operator } = syntax;
      const here = {
        isPlain:
          (above?.isPlain ?? true) &&
          EVALUATES_ALL.test(type) &&
          !CONDITIONAL_ASSIGNMENT.test(String(operator)),
        isInTry: Boolean(above?.isInTry) || (parent?.type === 'TryStatement' && field === 'block'),
        isInFunction: Boolean(above?.isInFunction) || FUNCTION.test(type),
        scope: scopeOf(syntax, above?.scope)
      };
      mayHaveLeft ||= !here.isInFunction && (LEAVES.test(type) || isExit(syntax));
      const specifier = requiredBy(syntax, here.scope);
      if (specifier !== undefined)
        calls.push({ specifier, start, end, isPlain: here.isPlain && !mayHaveLeft, isInTry: here.isInTry });
      return here;
    }
  );
  return calls;
}
