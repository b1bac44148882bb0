// An outline is a module without its body. It has the same imports in the same order, and the same export names:
//
//   import "./createIcon.js"; const _ = skippedByLazyBarrels(); export { _ as default };
//
// Rollup keeps that call only if it would run the module, so `isIncluded` tells if a skipped module was needed.
import { append } from '../libraries/lists.js';
import { ALL, type ModuleInterface, type Name } from '../syntax/module-interface.js';

const quote = JSON.stringify;

/** A name may be any string, as in `export { a as "a-b" }`. */
const nameOf = (name: string): string => (/^[a-z_$][\w$]*$/i.test(name) ? name : quote(name));

/** A name that is passed on stays so, since two stars may offer it only if both lead to the same variable. */
function passOn(source: string, name: Name, exported: string, local: string | undefined): string {
  const binding = local ?? nameOf(exported);
  const clause = name === ALL ? `* as ${binding}` : `{ ${nameOf(name)} as ${binding} }`;
  if (local === undefined) return `export ${clause} from ${quote(source)};`;
  return `import ${clause} from ${quote(source)}; export { ${local} as ${nameOf(exported)} };`;
}

/** `leftOut` has the sources of twins, and `addedNames` the names that it takes over from twins. */
export function writeOutline(
  { sources, dynamicSources, own, passed, stars }: ModuleInterface,
  leftOut: ReadonlySet<string>,
  addedNames: Iterable<string>
): string {
  const names = new Set([...own, ...addedNames]);
  const statements = new Map<string, string[]>();
  for (const source of stars) append(statements, source, `export * from ${quote(source)};`);
  for (const [at, [exported, { source, name }]] of [...passed].entries()) {
    if (leftOut.has(source)) {
      names.add(exported);
    } else {
      names.delete(exported);
      append(statements, source, passOn(source, name, exported, own.has(exported) ? `_${at}` : undefined));
    }
  }
  const kept = [...sources.keys()].filter((source) => !leftOut.has(source));
  return [
    ...kept.flatMap((source) => statements.get(source) ?? `import ${quote(source)};`),
    ...[...dynamicSources].map((source) => `() => import(${quote(source)});`),
    'const _ = skippedByLazyBarrels();',
    `export { ${[...names].map((name) => `_ as ${nameOf(name)}`).join(', ')} };`
  ].join('\n');
}
