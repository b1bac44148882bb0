// What Node will make of an external package's files when a published library loads them.
import { isStaticImport, lex } from '../../syntax/module-syntax.js';
import { awaitsAtTopLevel, type Parse } from '../../syntax/tree.js';
import { passedOnBy, setsDefault } from '../../syntax/default-exports.js';
import type { Resolver } from '../../resolver/resolver.js';

/** These keep a search short, also in a package of thousands of files. */
const MAX_FILES = 300;
const MAX_PASSES = 4;

/** Whether Node would give the object around the default export that the author means. */
export function wrapsDefault(
  likeNode: Resolver,
  specifier: string,
  importer?: string,
  passes: number = 0
): boolean {
  const outcome = likeNode.resolve({ specifier, importer, isRequire: passes > 0, isEntry: false });
  if (outcome.kind !== 'file' || passes > MAX_PASSES) return false;
  const { layout } = likeNode;
  if (layout.isModule(outcome.found.node)) return false;
  const code = layout.fs.readCode(outcome.found.node) ?? '';
  const next = passedOnBy(code);
  if (next !== undefined) return wrapsDefault(likeNode, next, outcome.path, passes + 1);
  return setsDefault(code);
}

/** Node cannot `require()` an ES module if it or one of its imports awaits at the top level. Gives that file. */
export function findTopLevelAwait(likeNode: Resolver, start: string, parse: Parse): string | undefined {
  const { fs } = likeNode.layout;
  const files = new Set([start]);
  for (const importer of files) {
    const code = fs.readCode(fs.nodeAt(importer)) ?? '';
    const [imports = [], , , isModule] = lex(code) ?? [];
    if ((isModule || importer.endsWith('.mjs')) && awaitsAtTopLevel(code, parse)) return importer;
    for (const { specifier } of imports.filter(isStaticImport)) {
      const outcome = likeNode.resolve({ specifier, importer, isRequire: false, isEntry: false });
      if (outcome.kind === 'file' && files.size < MAX_FILES) files.add(outcome.path);
    }
  }
  return undefined;
}
