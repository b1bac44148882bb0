import { isStaticImport, lex } from '../package/module-syntax.js';
import { type Parse, treeOf, walk } from '../package/syntax.js';
import type { Resolver } from './resolver.js';

/** Keeps the search short behind a package of thousands of files. */
const MAX_FILES = 300;

function awaitsAtTopLevel(code: string, parse: Parse): boolean {
  let awaits = false;
  walk(code.includes('await') ? treeOf(code, parse) : null, (node) => {
    awaits ||= node.type === 'AwaitExpression' || node.await === true || node.kind === 'await using';
    return !node.type.includes('Function');
  });
  return awaits;
}

/** Node cannot `require()` an ES module if it or one of its imports awaits at the top level. Gives that file. */
export function findTopLevelAwait(node: Resolver, start: string, parse: Parse): string | undefined {
  const { fs } = node.layout;
  const files = new Set([start]);
  for (const importer of files) {
    const code = fs.readCode(fs.nodeAt(importer)) ?? '';
    const [imports = [], , , isModule] = lex(code) ?? [];
    if ((isModule || importer.endsWith('.mjs')) && awaitsAtTopLevel(code, parse)) return importer;
    for (const { specifier } of imports.filter(isStaticImport)) {
      const outcome = node.resolve({ specifier, importer, isRequire: false, isEntry: false });
      if (outcome.kind === 'file' && files.size < MAX_FILES) files.add(outcome.path);
    }
  }
  return undefined;
}
