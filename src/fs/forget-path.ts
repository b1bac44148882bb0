import type { FileSystem } from './file-system.js';
import { isInside } from './paths.js';

/** Forgets a path and all below it, and whatever may be another name for it or was derived from it. */
export function forgetPath<Manifest>(fileSystem: FileSystem<Manifest>, file: string): void {
  const target = fileSystem.nodeAt(file);
  const changed = [target, fileSystem.realOf(target)];
  const pending = [...fileSystem.roots.values()].map((node) => ({ node, isDoubtful: false }));
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node } = next;
    const isDoubtful =
      next.isDoubtful || node.isLink || changed.some(({ path }) => isInside(node.path, path));
    if (isDoubtful || changed.some(({ parent }) => parent === node)) node.listing = undefined;
    if (node.parent !== undefined && (isDoubtful || node.kind === 'missing')) {
      node.kind = 'unknown';
      node.size = -1;
      node.isLink = false;
      node.isModule = undefined;
      fileSystem.forgetText(node);
    }
    // A manifest takes after those above it. It is made again from the text, which stays unless it is in doubt.
    node.real = node.answer = node.manifest = node.scope = node.searchPath = undefined;
    for (const child of node.children?.values() ?? []) pending.push({ node: child, isDoubtful });
  }
}
