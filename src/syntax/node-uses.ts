// Finds where code uses what only Node has, in the branches that a browser would take.
import { BrowserValues, isGlobalObject, NODE_GLOBALS } from './browser-values.js';
import { holdsAny, mentionsInCode, positionsOf } from './mentions.js';
import {
  type Parse,
  requiredBy,
  type Scope,
  scopeOf,
  type Syntax,
  treeOf,
  walk,
  attachScopes
} from './tree.js';

export interface NodeUse {
  readonly name: string;
  /** The built-in, if this is a call of `require`. */
  readonly required: string | undefined;
  /** Whether all that it reads is `process.env.NODE_ENV`. */
  readonly isNodeEnv: boolean;
}

const MENTION = /\b(?:process|Buffer|global|require)\b/g;
/** Not a property, and not followed by a word, as in prose. */
const BARE_MENTION =
  /(?<![.\w$])(?:process|Buffer|global|require(?=\s*\())(?![\w$]| (?!in\b|instanceof\b)[a-z])/g;
const MAY_ASK = /\btypeof\s*\(?(?:window|document|self|globalThis)\b|\b(?:process|Buffer)\b/;
/** A module or a declaration that is longer is no mere answer to a question, such as `isBrowser`. */
const MAX_ANSWER_LENGTH = 2000;
const NO_USE = ['key', 'property', 'label', 'imported', 'exported', 'id', 'local'];

function exits(statement: unknown): boolean {
  const { type, body } = (statement ?? {}) as Syntax;
  return type === 'BlockStatement'
    ? exits((body as Syntax[]).at(-1))
    : /^(?:Return|Throw|Break|Continue)Statement$/.test(type);
}

/** Scans the modules of one chunk in their order, since one may hold the `isNode` by which the next goes. */
export class NodeUseFinder {
  private readonly values: BrowserValues = new BrowserValues();

  constructor(
    private readonly parse: Parse,
    private readonly isBuiltin: (specifier: string) => boolean
  ) {}

  /** `provided` are the globals that a whole chunk sets, as by `globalThis.process = …`. */
  scan(code: string, isWhole: boolean = false): { uses: NodeUse[]; provided: string[] } {
    const mayAnswer = code.length < MAX_ANSWER_LENGTH && MAY_ASK.test(code);
    const tree = mayAnswer || isWhole || mentionsInCode(code, BARE_MENTION) ? treeOf(code, this.parse) : null;
    const mentions = tree ? positionsOf(code, MENTION) : [];
    const found = this.search(code, tree, mentions, undefined);
    // Scopes cost a walk of their own, and matter only if something was found.
    return tree && found.uses.length > 0 ? this.search(code, tree, mentions, attachScopes(tree)) : found;
  }

  private search(
    code: string,
    tree: Syntax | null,
    mentions: number[],
    top: Scope | undefined
  ): ReturnType<NodeUseFinder['scan']> {
    const [uses, provided]: [NodeUse[], string[]] = [[], []];
    const left = new Set<Syntax | undefined>();
    walk<{ scope: Scope | undefined; isInTry: boolean }>(tree, (syntax, parent, field, above) => {
      if (left.has(parent) || (parent && this.values.skips(parent, field))) return false;
      const { type, name, start, end } = syntax;
      const hasExit =
        type === 'IfStatement' &&
        Array.isArray(parent?.[field]) &&
        ((exits(syntax.consequent) && this.values.skips(syntax, 'alternate')) ||
          (exits(syntax.alternate) && this.values.skips(syntax, 'consequent')));
      if (hasExit) left.add(parent);
      if (end - start < MAX_ANSWER_LENGTH) this.values.note(syntax);
      if (parent && !holdsAny(mentions, syntax)) return false;
      const scope = scopeOf(syntax, above?.scope ?? top);
      const isInTry = Boolean(above?.isInTry) || (parent?.type === 'TryStatement' && field === 'block');
      const required = requiredBy(syntax, scope);
      // A `try` around `require('stream')` hides the error, but the code goes on without its stream.
      if (required !== undefined && this.isBuiltin(required))
        uses.push({ name: 'require', required, isNodeEnv: false });
      if (parent?.type === 'AssignmentExpression' && field === 'left' && isGlobalObject(syntax.object))
        provided.push((syntax.property as Syntax).name as string);
      const isRead =
        type === 'Identifier' &&
        (!NO_USE.includes(field) || parent?.computed) &&
        parent?.operator !== 'typeof';
      if (isRead && NODE_GLOBALS.includes(name as string) && !isInTry && !scope?.contains(name as string))
        uses.push({
          name: name as string,
          required: undefined,
          isNodeEnv: code.startsWith('process.env.NODE_ENV', start)
        });
      return { scope, isInTry };
    });
    return { uses, provided };
  }
}
