// What a browser answers when code asks where it runs, as by `typeof process !== 'undefined'`.
import type { Syntax } from './tree.js';

export const NODE_GLOBALS: readonly string[] = ['process', 'Buffer', 'global'];
const BROWSER_GLOBALS = ['window', 'document', 'self', 'globalThis', 'navigator'];

/** 'unclear' is a question whose answer we cannot work out, and undefined is no question at all. */
type Value = { readonly value: unknown } | 'unclear' | undefined;

const COMPARISONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  '===': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '!=': (a, b) => a !== b,
  // Minifiers write `typeof process < 'u'`.
  '<': (a, b) => a < b,
  '>': (a, b) => a > b
};

export function isGlobalObject(syntax: unknown): boolean {
  return /^(?:globalThis|window|self|\w*[gG]lobal)$/.test(String((syntax as Syntax | undefined)?.name));
}

const literalOf = ({ type, name, value, operator }: Syntax): Value =>
  type === 'Literal' || name === 'undefined' || operator === 'void'
    ? { value: value ?? undefined }
    : undefined;

export class BrowserValues {
  /** Variables and functions that stand for an answer, such as `isNode`. */
  private readonly byName: Map<unknown, Value> = new Map();
  private readonly bySyntax: WeakMap<Syntax, Value> = new WeakMap();

  /** Whether a browser leaves out a branch. Behind an unclear question, either gets the benefit of the doubt. */
  skips(syntax: Syntax, field: string): boolean {
    const isLogical = syntax.type === 'LogicalExpression' && field === 'right';
    if (
      !isLogical &&
      (syntax.test === undefined ||
        (field !== 'consequent' && field !== 'alternate') ||
        syntax.type === 'SwitchCase')
    )
      return false;
    const known = this.of((isLogical ? syntax.left : syntax.test) as Syntax);
    if (typeof known !== 'object') return known === 'unclear';
    if (syntax.operator === '??') return known.value !== undefined;
    return Boolean(known.value) !== (field === 'consequent' || syntax.operator === '&&');
  }

  note(syntax: Syntax): void {
    const { type, id, init, left, right, expression, declarations } = syntax as Record<
      string,
      Syntax | undefined
    > &
      Syntax;
    if (type === 'ExpressionStatement') return this.note(expression as Syntax);
    for (const each of (declarations ?? []) as Syntax[]) this.note(each);
    const value = type === 'FunctionDeclaration' ? syntax : type === 'AssignmentExpression' ? right : init;
    const [name, known] = [((id ?? left) as Syntax | undefined)?.name, value && this.of(value as Syntax)];
    if (name !== undefined && known) this.byName.set(name, known);
  }

  private of(syntax: Syntax): Value {
    if (!this.bySyntax.has(syntax)) this.bySyntax.set(syntax, this.workOut(syntax));
    return this.bySyntax.get(syntax);
  }

  private workOut(syntax: Syntax): Value {
    const { type, operator, name } = syntax;
    const { argument, body, callee, expression, left, right, object, property } = syntax as unknown as Record<
      string,
      Syntax
    >;
    if (type === 'Identifier') return this.byName.get(name);
    if (type === 'ChainExpression') return this.of(expression as Syntax);
    if (type === 'ReturnStatement') return argument ? this.of(argument) : undefined;
    if (type.includes('Function')) {
      const [first] = (body?.type === 'BlockStatement' ? body.body : [body]) as Syntax[];
      return first && this.of(first);
    }
    if (type === 'MemberExpression') {
      const isOfNode =
        isGlobalObject(object) && NODE_GLOBALS.includes((property?.name ?? property?.value) as string);
      const inner = syntax.optional ? this.of(object as Syntax) : undefined;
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
      const inner = this.of(argument as Syntax);
      return typeof inner === 'object'
        ? { value: operator === '!' ? !inner.value : typeof inner.value }
        : inner;
    }
    if (type === 'ConditionalExpression') {
      const isAsked = this.of(syntax.test as Syntax);
      const taken = (this.skips(syntax, 'consequent') ? syntax.alternate : syntax.consequent) as Syntax;
      return typeof isAsked === 'object' ? (this.of(taken) ?? literalOf(taken)) : isAsked;
    }
    // As in `toString.call(typeof process !== 'undefined' ? process : 0)`.
    if (type === 'CallExpression')
      return (syntax.arguments as Syntax[]).some((each) => !each.type.includes('Function') && this.of(each))
        ? 'unclear'
        : this.of(callee as Syntax);
    if (type !== 'LogicalExpression' && type !== 'BinaryExpression') return undefined;
    const [a, b] = [this.of(left as Syntax), this.of(right as Syntax)];
    if (type === 'LogicalExpression') {
      if (a !== undefined) return this.skips(syntax, 'right') ? a : b;
      // `x && false` is false whatever x is.
      return typeof b !== 'object' || Boolean(b.value) === (operator === '||') ? b : undefined;
    }
    const [x, y, compare] = [
      a ?? literalOf(left as Syntax),
      b ?? literalOf(right as Syntax),
      COMPARISONS[operator as string]
    ];
    if (!a && !b) return undefined;
    return typeof x === 'object' && typeof y === 'object' && compare
      ? { value: compare(x.value as string, y.value as string) }
      : 'unclear';
  }
}
