import type { PathNode } from '../fs/path-node.js';
import { compileGlob, type GlobMatcher } from './glob.js';
import type { Manifest } from './manifest.js';

export interface SideEffects {
  /** Null when the list cannot be trusted; Rollup then keeps every module. */
  globs: GlobMatcher[] | null;
  answers: Map<PathNode<Manifest>, boolean>;
}

function compileGlobs(list: readonly unknown[]): GlobMatcher[] | null {
  const globs = list.map((glob) => (typeof glob === 'string' ? compileGlob(glob) : undefined));
  return globs.every((glob) => glob !== undefined) ? globs : null;
}

/** A file that a link puts outside the package gets its whole path, which only a leading `**` can match. */
function segmentsInside(directory: PathNode<Manifest>, file: PathNode<Manifest>): string[] {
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

/** What the manifest's `sideEffects` says of a file; null if nothing. */
export function sideEffectsOf(manifest: Manifest, file: PathNode<Manifest>): boolean | null {
  const field = manifest.json.sideEffects;
  if (typeof field === 'boolean') return field;
  if (!Array.isArray(field)) return null;
  const { globs, answers } = (manifest.sideEffects ??= { globs: compileGlobs(field), answers: new Map() });
  if (globs === null) return null;
  let answer = answers.get(file);
  if (answer === undefined) {
    const segments = segmentsInside(manifest.directory, file);
    answer = globs.some((matches) => matches(segments));
    answers.set(file, answer);
  }
  return answer;
}
