import type { FileSystem } from './file-system.js';
import type { PathNode } from './path-node.js';

/**
 * Asks the disk again about the paths that an answer rested on, and about the links on the way to them.
 * 'file' means that only missing files have appeared; 'layout', that the whole view is in doubt.
 */
export function findChange<Manifest>(
  fileSystem: FileSystem<Manifest>,
  grounds: Set<PathNode<Manifest>>
): 'none' | 'file' | 'layout' {
  let change: 'none' | 'file' = 'none';
  for (const node of grounds) {
    for (let above = node.parent; above !== undefined; above = above.parent)
      if (above.isLink) grounds.add(above);
    const { parent, kind, name } = node;
    // What is below a missing folder is missing for as long as the folder is.
    if (parent === undefined || kind === 'unknown' || (parent.kind === 'missing' && grounds.has(parent)))
      continue;
    const now = fileSystem.lookAgain(node);
    if (now === 'same') continue;
    if (now !== 'new file' || name.endsWith('.json')) return 'layout';
    change = 'file';
  }
  return change;
}
