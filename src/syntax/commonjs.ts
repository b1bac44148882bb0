import { namesProperty, type Parse, type Scope, scopeOf, treeWithScopes, walk } from './tree.js';

const COMMONJS_GLOBALS: readonly unknown[] = ['exports', 'module', 'require'];

/** False for a plain script, even one that names a parameter `exports`. The commonjs plugin gets nothing out of that. */
export function usesCommonjsGlobals(code: string, parse: Parse): boolean {
  let usesGlobal = false;
  walk<Scope>(treeWithScopes(code, parse), (syntax, parent, field, above) => {
    const scope = scopeOf(syntax, above);
    const { name } = syntax;
    usesGlobal ||=
      COMMONJS_GLOBALS.includes(name) && !namesProperty(parent, field) && !scope.contains(name as string);
    return !usesGlobal && scope;
  });
  return usesGlobal;
}
