import path from 'node:path';
import { PathNode } from './path-node.js';
import { IS_WINDOWS, MAX_PATH_LENGTH, toSlashes } from './paths.js';

/** Interns paths: each has one node, however it was spelt. */
export class PathTree {
  readonly roots: Map<string, PathNode> = new Map();
  private readonly byPath: Map<string, PathNode> = new Map();

  /** The node of any path. A relative one starts at the working directory. */
  nodeAt(file: string): PathNode {
    const absolute = IS_WINDOWS || file[0] !== '/' ? path.resolve(file) : file;
    let node = this.byPath.get(absolute);
    if (node === undefined) {
      // Paths mostly arrive in a folder that has come before.
      const slash = absolute.lastIndexOf(path.sep);
      const folder = absolute.slice(0, slash + 1);
      let parent = this.byPath.get(folder);
      if (parent === undefined) this.byPath.set(folder, (parent = this.walkFromRoot(folder)));
      this.byPath.set(absolute, (node = this.join(parent, absolute.slice(slash + 1))));
    }
    return node;
  }

  private walkFromRoot(absolute: string): PathNode {
    const rootPath = IS_WINDOWS ? path.parse(absolute).root : '/';
    let root = this.roots.get(rootPath);
    if (root === undefined) {
      root = new PathNode(rootPath, '', undefined);
      root.kind = 'directory';
      this.roots.set(rootPath, root);
    }
    return this.join(root, absolute.slice(rootPath.length));
  }

  /** As `path.join`. */
  join(from: PathNode, relative: string): PathNode {
    if (relative.length > MAX_PATH_LENGTH) {
      relative = path.normalize(relative);
      // It cannot exist, so its segments are not worth a node each.
      if (relative.length > MAX_PATH_LENGTH) return from.child(relative);
    }
    if (IS_WINDOWS) relative = toSlashes(relative);
    let node = from;
    for (let start = relative.startsWith('./') ? 2 : 0; start < relative.length;) {
      const slash = relative.indexOf('/', start);
      const end = slash < 0 ? relative.length : slash;
      const segment = relative.slice(start, end);
      if (segment === '..') node = node.parent ?? node;
      else if (segment !== '.' && segment !== '') node = node.child(segment);
      start = end + 1;
    }
    return node;
  }

  /** As `path.resolve`. */
  resolve(from: PathNode, file: string): PathNode {
    return path.isAbsolute(file) ? this.nodeAt(file) : this.join(from, file);
  }
}
