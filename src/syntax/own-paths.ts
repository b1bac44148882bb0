// Finds where code makes a path from the place of its own file, which in a bundle is the bundle's place.
import { holdsAny, mentionsInCode, positionsOf } from './mentions.js';
import {
  attachScopes,
  namesProperty,
  type Parse,
  type Scope,
  scopeOf,
  type Syntax,
  treeOf,
  walk
} from './tree.js';

/** What an expression stands for: the file's own path or URL, or a `require` that starts from there. */
type Meaning = 'place' | 'require';

/** A step on the way from the top of a tree. */
interface Step {
  readonly syntax: Syntax;
  readonly field: string;
  readonly above: Step | undefined;
  readonly scope: Scope;
}

const GLOBALS: ReadonlyMap<unknown, Meaning> = new Map([
  ['__dirname', 'place'],
  ['__filename', 'place'],
  ['require', 'require']
]);
const WORDS =
  '__dirname|__filename|require(?=\\s*\\.resolve\\b)|import\\.meta(?=\\.(?:url|dirname|filename))';
/** These give another spelling of the same place, or its folder. Rollup adds "$1" to a name that is taken. */
const RESPELLS = /^(?:fileURLToPath|pathToFileURL|dirname|resolve|normalize|realpathSync|URL)(?:\$\w+)?$/;
const JOINS = /^(?:join|resolve|relative|URL)(?:\$\w+)?$/;
const GUARDS = /^(?:typeof|!|[=!]==?)$/;

/** "dirname" for `dirname`, `path.dirname` and `(0, path.dirname)`, which compilers write. */
function lastNameOf({ expressions, name, property }: Syntax): string {
  const inner = (expressions as Syntax[] | undefined)?.at(-1) ?? (property as Syntax | undefined);
  return inner ? lastNameOf(inner) : String(name);
}

/** The fixed texts in an expression, as a path: "../data/a.json" for `join(__dirname, '../data', 'a.json')`. */
function textsIn(syntax: Syntax): string {
  const texts: string[] = [];
  walk(syntax, ({ type, value }, _parent, field) => {
    const text = type === 'TemplateElement' ? (value as { cooked: string }).cooked : value;
    if (typeof text === 'string' && /^\S+$/.test(text)) texts.push(text);
    return field !== 'callee' && field !== 'test' && !/Function|Object/.test(type);
  });
  return texts
    .join('/')
    .replace(/\/{2,}/g, '/')
    .replace(/^\//, '');
}

/** Whether a `try` with an empty `catch` surrounds it, as it does an optional addon. */
function isOptional({ above, field }: Step): boolean {
  if (above === undefined || above.syntax.type.includes('Function')) return false;
  const handler = field === 'block' ? (above.syntax.handler as Syntax | null) : null;
  return handler ? ((handler.body as Syntax).body as Syntax[]).length === 0 : isOptional(above);
}

/** Scans the modules of one chunk in their order, since one may hold the `require` that the next calls. */
export class OwnPathFinder {
  private readonly variables: Map<Scope | 'chunk', Map<string, Meaning>> = new Map();
  /** The names of those variables, less Rollup's suffix: a chunk may have thousands like `__dirname$1a`. */
  private readonly names: Record<'chunk' | 'module', Set<string>> = { chunk: new Set(), module: new Set() };
  private count: number = 0;

  constructor(
    private readonly parse: Parse,
    private readonly isBuiltin: (specifier: string) => boolean
  ) {}

  /** What the code wants from its place: a path, a specifier, or '' where it does not say. */
  scan(code: string): string[] {
    const tree = mentionsInCode(code, this.words()) ? treeOf(code, this.parse) : null;
    if (tree === null) return [];
    const top = attachScopes(tree);
    // A variable that stands for the place is one more word to look for, and may be used above its declaration.
    for (;;) {
      const { count } = this;
      const wanted = this.search(code, tree, top);
      if (count < this.count) continue;
      this.names.module.clear();
      for (const scope of this.variables.keys()) if (scope !== 'chunk') this.variables.delete(scope);
      return wanted;
    }
  }

  private remember(name: string, scope: Scope, meaning: Meaning): void {
    const home = this.homeOf(name, scope);
    if (!home.has(name)) this.count++;
    home.set(name, meaning);
    this.names[home === this.variables.get('chunk') ? 'chunk' : 'module'].add(
      name.replace(/(?<=.)\$\w+$/, '')
    );
  }

  private words(): RegExp {
    const names = [...this.names.chunk, ...this.names.module].join('|').replaceAll('$', '\\$');
    return new RegExp(`(?<![.\\w$])(?:${WORDS}${names && `|(?:${names})(?:\\$\\w+)?`})(?![\\w$])`, 'g');
  }

  private search(code: string, tree: Syntax, top: Scope): string[] {
    const mentions = positionsOf(code, this.words());
    const wanted: string[] = [];
    // Code that asks `typeof __dirname` can do without it, unless it goes on to name a file.
    const isGuarded = /\btypeof __(?:dir|file)name\b/.test(code);
    walk<Step>(tree, (syntax, parent, field, above) => {
      if (parent && !holdsAny(mentions, syntax)) return false;
      const step = { syntax, field, above, scope: scopeOf(syntax, above?.scope ?? top) };
      const meaning = this.meaningOf(step);
      const use = meaning && this.follow(step, meaning);
      if (use !== undefined && (use !== '' || !isGuarded)) wanted.push(use);
      return step;
    });
    return wanted;
  }

  private homeOf(name: string, from: Scope): Map<string, Meaning> {
    let scope = from;
    while (scope.parent && !scope.declarations[name]) scope = scope.parent;
    const key = scope.parent ? scope : 'chunk';
    const meanings = this.variables.get(key) ?? new Map<string, Meaning>();
    this.variables.set(key, meanings);
    return meanings;
  }

  private meaningOf({ syntax, field, above, scope }: Step): Meaning | undefined {
    const { type, object, property } = syntax;
    if ((object as Syntax | undefined)?.type === 'MetaProperty')
      return ['url', 'dirname', 'filename'].includes((property as Syntax).name as string)
        ? 'place'
        : undefined;
    const isWritten = field === 'id' || (field === 'left' && above?.syntax.type === 'AssignmentExpression');
    if (type !== 'Identifier' || isWritten || namesProperty(above?.syntax, field)) return undefined;
    const name = syntax.name as string;
    const isResolve = name !== 'require' || field === 'object';
    return (
      this.homeOf(name, scope).get(name) ??
      (isResolve && !scope.contains(name) ? GLOBALS.get(name) : undefined)
    );
  }

  /** Follows a value outwards to where it is used. Undefined if it is only tested, or kept in a variable. */
  private follow({ above, field, syntax: from }: Step, meaning: Meaning): string | undefined {
    if (above === undefined) return undefined;
    const { syntax, scope } = above;
    const { type, id, left, operator, property } = syntax;
    if (field === 'test' || type === 'ExpressionStatement' || GUARDS.test(String(operator))) return undefined;
    if (type === 'ConditionalExpression' || type === 'LogicalExpression') return this.follow(above, meaning);
    const variable = (type === 'VariableDeclarator' ? id : operator === '=' && left) as Syntax | false;
    if (variable && variable.type === 'Identifier') {
      this.remember(variable.name as string, scope, meaning);
      return undefined;
    }
    const given = (syntax.arguments ?? []) as Syntax[];
    if (field === 'object') {
      const member = (property as Syntax).name;
      const passesOn =
        meaning === 'place' ? member === 'href' || member === 'pathname' : member === 'resolve';
      return passesOn ? this.follow(above, meaning) : undefined;
    }
    if (meaning === 'require') {
      // A name that it is given at run time is mostly one of the user's files.
      const value = field === 'callee' ? given[0]?.value : undefined;
      return typeof value === 'string' && !this.isBuiltin(value) && !isOptional(above) ? value : undefined;
    }
    if (field === 'arguments' && given.length === 1) {
      if (lastNameOf(syntax.callee as Syntax).startsWith('createRequire'))
        return this.follow(above, 'require');
      if (RESPELLS.test(lastNameOf(syntax.callee as Syntax))) return this.follow(above, 'place');
    }
    // A path starts with the place. In `trimStack(error, __dirname)` it is only a text to look for.
    if (field === 'arguments' && given[0] !== from && !JOINS.test(lastNameOf(syntax.callee as Syntax)))
      return undefined;
    return field === 'arguments' || type === 'BinaryExpression' || type === 'TemplateLiteral'
      ? textsIn(syntax)
      : '';
  }
}
