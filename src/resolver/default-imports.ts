// To Node, the default export of CommonJS is always `module.exports`, also if a transpiler has put one inside it.
import { loadLexer } from '../libraries/load.js';
import type { Resolver } from './resolver.js';

const TAKES_DEFAULT = /^import\s+[^\s{*"']|[{,]\s*default\b/;
const SETS_DEFAULT =
  /exports(?:\.default|\[["']default["']\])\s*=|\(exports,\s*["']default["']|\bdefault:\s*(?:\(\)\s*=>|function)/;
/** As in `module.exports = exports.default`, which mends it. `__toCommonJS` is esbuild's. */
const REPLACES_EXPORTS = /\bmodule\.exports\s*=(?!=|\s*__toCommonJS\b)/;
const PASSES_ON = /\bmodule\.exports\s*=\s*require\(\s*["']([^"']+)["']\s*\)\s*[;\n]/;
const MAX_PASSES = 4;

/** The specifiers that ES code takes a default export from. */
export function defaultImportsIn(code: string): string[] {
  const [imports] = loadLexer().parse(code);
  return imports.flatMap(({ type, specifier, importStart, start }) =>
    type === 'static' && TAKES_DEFAULT.test(code.slice(importStart, start)) ? specifier : []
  );
}

/** Whether Node would give the object around the default export that the author means. */
export function wrapsDefault(
  node: Resolver,
  specifier: string,
  importer?: string,
  passes: number = 0
): boolean {
  const outcome = node.resolve({ specifier, importer, isRequire: passes > 0, isEntry: false });
  if (outcome.kind !== 'file' || passes > MAX_PASSES) return false;
  const { layout } = node;
  if (layout.isModule(outcome.found.node)) return false;
  const code = layout.fs.readCode(outcome.found.node) ?? '';
  const next = PASSES_ON.exec(`${code}\n`)?.[1];
  if (next !== undefined) return wrapsDefault(node, next, outcome.path, passes + 1);
  return code.includes('__esModule') && SETS_DEFAULT.test(code) && !REPLACES_EXPORTS.test(code);
}
