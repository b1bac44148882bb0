import type { PathNode } from '../fs/path-node.js';
import { compileGlobs } from './glob.js';

/** Gives null when the list cannot be trusted; Rollup then keeps every module. */
export type SideEffects = (directory: PathNode, file: PathNode) => boolean | null;

/** A file that a link puts outside the package gets its whole path, which only a leading `**` can match. */
function segmentsInside(directory: PathNode, file: PathNode): string[] {
  const segments: string[] = [];
  for (
    let node: typeof file | undefined = file;
    node !== undefined && node !== directory;
    node = node.parent
  ) {
    segments.push(node.parent === undefined ? '/' : node.name);
  }
  return segments.reverse();
}

export function compileSideEffects(list: readonly unknown[]): SideEffects {
  const globs = compileGlobs(list);
  return (directory, file) => {
    const segments = segmentsInside(directory, file);
    return globs && globs.some((matches) => matches(segments));
  };
}
