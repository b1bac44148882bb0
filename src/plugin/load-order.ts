// Some plugins' output depends on the order in which modules load: rollup-plugin-scss joins style sheets in it,
// and the commonjs plugin wraps a script only if it was required before it is transformed. That order follows from
// how long each import takes to resolve, so an answer waits for about as many disk calls as upstream makes in turn.
// bench/order.js measures how well this model does.
import path from 'node:path';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import { isPath } from '../resolver/specifier.js';

/** Upstream takes a file's real path twice, and each time looks at the file and at every segment of its path. */
const TICKS_PER_SEGMENT = 2;
/** Finding the importer's package.json and the package, and reading the package's own. */
const TICKS_FOR_PACKAGE = 10;

function countSegments(file: string): number {
  let count = 1;
  for (let at = file.indexOf(path.sep); at >= 0; at = file.indexOf(path.sep, at + 1)) count++;
  return count;
}

export function ticksFor({ specifier, importer }: ResolveRequest, outcome: Outcome): number {
  const file = outcome.kind === 'file' ? outcome.path : (importer ?? '');
  const isPackage = importer !== undefined && !isPath(specifier);
  return TICKS_PER_SEGMENT * countSegments(file) + (isPackage ? TICKS_FOR_PACKAGE : 0);
}
