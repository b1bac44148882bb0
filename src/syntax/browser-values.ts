// What a browser answers when code asks where it runs, as by `typeof process !== 'undefined'`.
import type { SyntaxNode } from './tree.js';

export const NODE_GLOBALS: readonly string[] = ['process', 'Buffer', 'global'];
const BROWSER_GLOBALS = ['window', 'document', 'self', 'globalThis', 'navigator'];

/** 'unclear' is a question whose answer we cannot work out, and undefined is no question at all. */
type Answer = { readonly value: unknown } | 'unclear' | undefined;

const COMPARISONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  '===': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '!=': (a, b) => a !== b,
  // Minifiers write `typeof process < 'u'`.
  '<': (a, b) => a < b,
  '>': (a, b) => a > b
};

export function isGlobalObject(node: unknown): boolean {
  return /^(?:globalThis|window|self|\w*[gG]lobal)$/.test(String((node as SyntaxNode | undefined)?.name));
}

const literalOf = ({ type, name, value, operator }: SyntaxNode): Answer =>
  type === 'Literal' || name === 'undefined' || operator === 'void'
    ? { value: value ?? undefined }
    : undefined;

export class BrowserAnswers {
  /** Variables and functions that stand for an answer, such as `isNode`. */
  private readonly byName: Map<unknown, Answer> = new Map();
  private readonly byNode: WeakMap<SyntaxNode, Answer> = new WeakMap();

  /** Whether a browser leaves out a branch. Behind an unclear question, either gets the benefit of the doubt. */
  skips(node: SyntaxNode, field: string): boolean {
    const isLogical = node.type === 'LogicalExpression' && field === 'right';
    if (
      !isLogical &&
      (node.test === undefined ||
        (field !== 'consequent' && field !== 'alternate') ||
        node.type === 'SwitchCase')
    )
      return false;
    const answer = this.of((isLogical ? node.left : node.test) as SyntaxNode);
    if (typeof answer !== 'object') return answer === 'unclear';
    if (node.operator === '??') return answer.value !== undefined;
    return Boolean(answer.value) !== (field === 'consequent' || node.operator === '&&');
  }

  note(node: SyntaxNode): void {
    const { type, id, init, left, right, expression, declarations } = node as Record<
      string,
      SyntaxNode | undefined
    > &
      SyntaxNode;
    if (type === 'ExpressionStatement') return this.note(expression as SyntaxNode);
    for (const each of (declarations ?? []) as SyntaxNode[]) this.note(each);
    const value = type === 'FunctionDeclaration' ? node : type === 'AssignmentExpression' ? right : init;
    const [name, answer] = [
      ((id ?? left) as SyntaxNode | undefined)?.name,
      value && this.of(value as SyntaxNode)
    ];
    if (name !== undefined && answer) this.byName.set(name, answer);
  }

  private of(node: SyntaxNode): Answer {
    if (!this.byNode.has(node)) this.byNode.set(node, this.workOut(node));
    return this.byNode.get(node);
  }

  private workOut(node: SyntaxNode): Answer {
    const { type, operator, name } = node;
    const { argument, body, callee, expression, left, right, object, property } = node as unknown as Record<
      string,
      SyntaxNode
    >;
    if (type === 'Identifier') return this.byName.get(name);
    if (type === 'ChainExpression') return this.of(expression as SyntaxNode);
    if (type === 'ReturnStatement') return argument ? this.of(argument) : undefined;
    if (type.includes('Function')) {
      const [first] = (body?.type === 'BlockStatement' ? body.body : [body]) as SyntaxNode[];
      return first && this.of(first);
    }
    if (type === 'MemberExpression') {
      const isOfNode =
        isGlobalObject(object) && NODE_GLOBALS.includes((property?.name ?? property?.value) as string);
      const inner = node.optional ? this.of(object as SyntaxNode) : undefined;
      return isOfNode || (typeof inner === 'object' && inner.value === undefined)
        ? { value: undefined }
        : undefined;
    }
    if (operator === 'typeof' && [...NODE_GLOBALS, 'require'].includes(argument?.name as string))
      return { value: 'undefined' };
    if (operator === 'typeof' && BROWSER_GLOBALS.includes(argument?.name as string))
      return { value: 'object' };
    if (operator === 'in')
      return isGlobalObject(right) && NODE_GLOBALS.includes(left?.value as string)
        ? { value: false }
        : undefined;
    if (operator === 'typeof' || operator === '!') {
      const inner = this.of(argument as SyntaxNode);
      return typeof inner === 'object'
        ? { value: operator === '!' ? !inner.value : typeof inner.value }
        : inner;
    }
    if (type === 'ConditionalExpression') {
      const isAsked = this.of(node.test as SyntaxNode);
      const taken = (this.skips(node, 'consequent') ? node.alternate : node.consequent) as SyntaxNode;
      return typeof isAsked === 'object' ? (this.of(taken) ?? literalOf(taken)) : isAsked;
    }
    // As in `toString.call(typeof process !== 'undefined' ? process : 0)`.
    if (type === 'CallExpression')
      return (node.arguments as SyntaxNode[]).some((each) => !each.type.includes('Function') && this.of(each))
        ? 'unclear'
        : this.of(callee as SyntaxNode);
    if (type !== 'LogicalExpression' && type !== 'BinaryExpression') return undefined;
    const [a, b] = [this.of(left as SyntaxNode), this.of(right as SyntaxNode)];
    if (type === 'LogicalExpression') {
      if (a !== undefined) return this.skips(node, 'right') ? a : b;
      // `x && false` is false whatever x is.
      return typeof b !== 'object' || Boolean(b.value) === (operator === '||') ? b : undefined;
    }
    const [x, y, compare] = [
      a ?? literalOf(left as SyntaxNode),
      b ?? literalOf(right as SyntaxNode),
      COMPARISONS[operator as string]
    ];
    if (!a && !b) return undefined;
    return typeof x === 'object' && typeof y === 'object' && compare
      ? { value: compare(x.value as string, y.value as string) }
      : 'unclear';
  }
}
