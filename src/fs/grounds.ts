import type { FileSystem } from './file-system.js';
import type { PathNode } from './path-node.js';

/** 'file' means that only missing files have appeared; 'layout', that the whole view is in doubt. */
export type Change = 'none' | 'file' | 'layout';

/**
 * Asks the disk again about the paths that an answer rested on, and about the links on the way to them.
 * Failures that are checked together share `confirmed`, so that each path is asked about once.
 */
export function findChange<Manifest>(
  fileSystem: FileSystem<Manifest>,
  grounds: Set<PathNode<Manifest>>,
  confirmed: Set<PathNode<Manifest>> | undefined
): Change {
  let change: Change = 'none';
  for (const node of grounds) {
    for (let above = node.parent; above !== undefined; above = above.parent)
      if (above.isLink) grounds.add(above);
    if (confirmed?.has(node)) continue;
    const { parent, kind, name } = node;
    // What is below a missing folder is missing for as long as the folder is.
    if (parent === undefined || kind === 'unknown' || (parent.kind === 'missing' && grounds.has(parent)))
      continue;
    const now = fileSystem.lookAgain(node);
    if (now === 'same') confirmed?.add(node);
    else if (now !== 'new file' || name.endsWith('.json')) return 'layout';
    else change = 'file';
  }
  return change;
}
