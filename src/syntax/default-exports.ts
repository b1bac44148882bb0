// To Node, the default export of CommonJS is always `module.exports`, also if a transpiler has put one inside it.
import { loadLexer } from '../libraries/load.js';

const TAKES_DEFAULT = /^import\s+[^\s{*"']|[{,]\s*default\b/;
const SETS_DEFAULT =
  /exports(?:\.default|\[["']default["']\])\s*=|\(exports,\s*["']default["']|\bdefault:\s*(?:\(\)\s*=>|function)/;
/** As in `module.exports = exports.default`, which mends it. `__toCommonJS` is esbuild's. */
const REPLACES_EXPORTS = /\bmodule\.exports\s*=(?!=|\s*__toCommonJS\b)/;
const PASSES_ON = /\bmodule\.exports\s*=\s*require\(\s*["']([^"']+)["']\s*\)\s*[;\n]/;

/** The specifiers that ES code takes a default export from. */
export function defaultImportsIn(code: string): string[] {
  const [imports] = loadLexer().parse(code);
  return imports.flatMap(({ type, specifier, importStart, start }) =>
    type === 'static' && TAKES_DEFAULT.test(code.slice(importStart, start)) ? specifier : []
  );
}

/** The specifier in `module.exports = require('./a.js')`. */
export const passedOnBy = (code: string): string | undefined => PASSES_ON.exec(`${code}\n`)?.[1];

/** Whether CommonJS code sets `exports.default`, as transpiled ES code does. */
export const setsDefault = (code: string): boolean =>
  code.includes('__esModule') && SETS_DEFAULT.test(code) && !REPLACES_EXPORTS.test(code);

/** Whether code is an ES wrapper that passes `module.exports` on as its default export. */
export function defaultIsWhole(code: string): boolean {
  const name = /\bimport\s+([\w$]+)\s+from\s*["']\./.exec(code)?.[1];
  return name !== undefined && new RegExp(`export default ${name.replaceAll('$', '\\$')}\\b`).test(code);
}
