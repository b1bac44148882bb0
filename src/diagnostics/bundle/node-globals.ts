// Finds where code uses what only Node has, without first asking whether it is there.
import { type Parse, requiredBy, type SyntaxNode, treeOf, walk } from '../../package/syntax.js';
import { isBuiltin } from '../../resolver/specifier.js';

export interface NodeUse {
  name: string;
  /** The built-in, if this is a call of `require`. */
  required: string | undefined;
  /** Whether all that it reads is `process.env.NODE_ENV`. */
  isNodeEnv: boolean;
}

interface Range {
  start: number;
  end: number;
}

interface Place {
  role: 'use' | 'declaration' | 'other';
  /** The function around it. A block's declarations count for the whole function. */
  scope: Range;
  block: Range;
  isTried: boolean;
}

const GLOBALS = ['process', 'Buffer', 'global'];
/** Spares most modules the parser. A word that another follows is prose. */
const MENTION = /(?<![.\w$])(?:process|Buffer|global|require)\b(?! (?!in\b|instanceof\b)[a-z])/;
const ASKS_FOR_NODE =
  /\btypeof\s*\(?(?:process|Buffer|global|require)\b(?![.[])|\b(?:globalThis|window|self|commonjsGlobal)\??\.(?:process|Buffer|global)\b|["'](?:process|Buffer|global)["']\s*in\b/;
const ASKS_FOR_WINDOW = /\btypeof\s*\(?(?:window|document|self|globalThis)\b(?![.[])/;
const SAYS_UNDEFINED = /[^!=]===?\s*["']undefined|undefined["']\s*==/;
const FUNCTION = /Function(?:Declaration|Expression)$/;
/** A longer declaration is no mere answer to a question. */
const MAX_FLAG_LENGTH = 400;

function roleIn(node: SyntaxNode, field: string, { role }: Place): Place['role'] {
  if (['id', 'params', 'param', 'local'].includes(field)) return 'declaration';
  if (['key', 'property', 'label', 'imported', 'exported'].includes(field))
    return node.computed ? 'use' : 'other';
  if (node.operator === 'typeof') return 'other';
  return role === 'declaration' && field !== 'right' ? role : 'use';
}

function placeIn(node: SyntaxNode, field: string, place: Place): Place {
  const isInside = FUNCTION.test(node.type) && (field !== 'id' || node.type === 'FunctionExpression');
  return {
    role: roleIn(node, field, place),
    scope: isInside ? node : place.scope,
    block: node.type === 'BlockStatement' ? node : place.block,
    isTried: place.isTried || (node.type === 'TryStatement' && field === 'block')
  };
}

function exits(statement: SyntaxNode | undefined): boolean {
  if (statement?.type === 'BlockStatement') return exits((statement.body as SyntaxNode[]).at(-1));
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(statement?.type ?? '');
}

const holds = ({ start, end }: Range, node: Range): boolean => start <= node.start && node.end <= end;

/** Scans the modules of one chunk in their order, since one may hold the `isNode` by which the next goes. */
export class NodeUseFinder {
  /** Variables and functions that stand for a question, such as `isNode`, each with that question. */
  private readonly flags: Map<string, string> = new Map();

  constructor(private readonly parse: Parse) {}

  usesIn(code: string): NodeUse[] {
    const mayHoldFlag = code.length < 5 * MAX_FLAG_LENGTH && ASKS_FOR_WINDOW.test(code);
    if (!MENTION.test(code) && !mayHoldFlag) return [];
    const whole = { start: 0, end: code.length };
    const uses: (NodeUse & Range)[] = [];
    const declared: { name: string; scope: Range }[] = [];
    const branches: [SyntaxNode, Range][] = [];
    const visit = (node: SyntaxNode, { role, scope, block, isTried }: Place): void => {
      const { type, start, end } = node;
      const [name, required] = [node.name as string, requiredBy(node)];
      // A `try` around `require('stream')` hides the error, but the code goes on without its stream.
      if (required !== undefined && isBuiltin(required))
        uses.push({ name: 'require', required, isNodeEnv: false, start, end });
      else if (/^(?:IfStatement|ConditionalExpression|LogicalExpression)$/.test(type))
        branches.push([node, block]);
      else if (/^(?:VariableDeclarator|FunctionDeclaration|AssignmentExpression)$/.test(type))
        this.noteFlag(code, node);
      if (type !== 'Identifier' || (name !== 'require' && !GLOBALS.includes(name))) return;
      if (role === 'declaration') declared.push({ name, scope });
      const isNodeEnv = /^process\.env\.NODE_ENV\b/.test(code.slice(start, end + 14));
      if (role === 'use' && name !== 'require' && !isTried)
        uses.push({ name, required: undefined, isNodeEnv, start, end });
    };
    walk<Place>(treeOf(code, this.parse), (node, parent, field, above) => {
      const place: Place =
        parent && above
          ? placeIn(parent, field, above)
          : { role: 'use', scope: whole, block: whole, isTried: false };
      visit(node, place);
      return place;
    });
    return uses.filter(
      (use) =>
        !declared.some(({ name, scope }) => name === use.name && holds(scope, use)) &&
        !branches.some(([branch, block]) => this.guards(code, branch, block, use))
    );
  }

  private noteFlag(code: string, { id, left, start, end }: SyntaxNode): void {
    const name = ((id ?? left) as SyntaxNode | undefined)?.name;
    if (typeof name !== 'string' || end - start > MAX_FLAG_LENGTH) return;
    const text = this.spelledOut(code.slice(start, end)).slice(0, MAX_FLAG_LENGTH);
    if (ASKS_FOR_NODE.test(text) || ASKS_FOR_WINDOW.test(text)) this.flags.set(name, text);
  }

  private spelledOut(text: string): string {
    return this.flags.size === 0 ? text : text.replace(/[\w$]+/g, (word) => this.flags.get(word) ?? word);
  }

  /** Whether a branch keeps a browser from a use that lies in it, or after its early `return`. */
  private guards(code: string, branch: SyntaxNode, block: Range, use: Range): boolean {
    const test = (branch.test ?? branch.left) as SyntaxNode;
    const consequent = (branch.consequent ?? branch.right) as SyntaxNode;
    if (use.start < test.end || !(holds(branch, use) || (holds(block, use) && exits(consequent))))
      return false;
    const text = code.slice(test.start, test.end);
    const question = this.spelledOut(text);
    if (ASKS_FOR_NODE.test(question)) return true;
    const isTrueInBrowser = SAYS_UNDEFINED.test(question) === text.startsWith('!');
    const runsIfTrue = holds(consequent, use) && branch.operator !== '||';
    return ASKS_FOR_WINDOW.test(question) && isTrueInBrowser !== runsIfTrue;
  }
}
