// The one way to tell that a path has changed. A failure asks it before it is final, and so does watch mode.
import { type Disk, linkTargetOf, statOf } from '../fs/disk.js';
import { versionOfStats } from '../fs/file-version.js';
import { type Kind, kindOfEntry } from '../fs/path-node.js';
import { readText } from '../fs/read-text.js';

export interface PathState {
  readonly path: string;
  readonly kind: Kind;
  /** What a link says, unless it leads nowhere. */
  readonly linkTarget?: string;
  /** Of a file that was read. While its version is the same, so is its text. */
  readonly text?: string;
  readonly version?: string;
}

/** What the disk itself says of a path by now. */
export function lookAgain(disk: Disk, before: PathState): PathState {
  const { path } = before;
  try {
    const own = statOf(disk, path, 'lstatSync');
    const stats = own?.isSymbolicLink() ? statOf(disk, path) : own;
    if (stats === undefined) return { path, kind: 'missing' };
    const state = {
      path,
      kind: kindOfEntry(stats),
      linkTarget: stats === own ? undefined : linkTargetOf(disk, path)
    };
    if (before.text === undefined || state.kind !== 'file') return state;
    const version = versionOfStats(stats);
    const isSame = version !== undefined && version === before.version;
    return { ...state, version, text: isSame ? before.text : readText(disk, path) };
  } catch {
    return { path, kind: 'unknown' };
  }
}

/** `usedPart` gives all in a text that matters. */
export function hasChanged(
  before: PathState,
  now: PathState,
  usedPart: (text: string) => string = String
): boolean {
  if (before.kind !== now.kind || before.linkTarget !== now.linkTarget) return true;
  if (before.text === undefined || before.text === now.text) return false;
  return now.text === undefined || usedPart(before.text) !== usedPart(now.text);
}
