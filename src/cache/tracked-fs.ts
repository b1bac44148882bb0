import type { Content } from '../fs/content-cache.js';
import type { FileSystem } from '../fs/file-system.js';
import type { Kind, PathNode } from '../fs/path-node.js';
import { readText } from '../fs/read-text.js';
import type { Dependency, Tracked } from './dependencies.js';

/**
 * The disk as one computation sees it. The algorithm has no other way to the disk, so no step can depend on a path
 * without saying so. Only watch mode and failures read dependencies, so they are collected only when given a list.
 */
export class TrackedFs implements Tracked {
  constructor(
    readonly fileSystem: FileSystem,
    readonly dependencies: Dependency[] | undefined,
    /** For paths that are too many to check after each failure, such as the 300 configs of a solution. */
    readonly isWatchOnly: boolean = false
  ) {}

  /** For a part of the computation that others may share. */
  nested(isWatchOnly?: boolean): TrackedFs {
    if (this.dependencies === undefined) return this;
    const inner = new TrackedFs(this.fileSystem, [], isWatchOnly);
    this.dependencies.push(inner);
    return inner;
  }

  nodeAt(file: string): PathNode {
    return this.fileSystem.nodeAt(file);
  }

  join(from: PathNode, relative: string): PathNode {
    return this.fileSystem.join(from, relative);
  }

  resolve(from: PathNode, file: string): PathNode {
    return this.fileSystem.resolve(from, file);
  }

  kindOf(node: PathNode): Kind {
    const kind = this.fileSystem.kindOf(node);
    this.dependencies?.push(kind === 'missing' ? { missing: node } : node);
    return kind;
  }

  realOf(node: PathNode): PathNode {
    if (this.dependencies !== undefined) this.kindOf(node);
    return node.real ?? this.fileSystem.realOf(node);
  }

  sizeOf(node: PathNode): number {
    return this.kindOf(node) === 'file' ? this.fileSystem.sizeOf(node) : 0;
  }

  /** A manifest or a config. Reading anything but a plain file, such as a FIFO, could block for ever. */
  read(node: PathNode): Content | undefined {
    return this.kindOf(node) === 'file' ? this.fileSystem.read(node) : undefined;
  }

  /** A module's code. It is kept only where a later look must tell whether it has changed. */
  readCode(node: PathNode): string | undefined {
    if (this.dependencies !== undefined) return this.read(node)?.text;
    return this.kindOf(node) === 'file' ? readText(this.fileSystem.disk, node.path) : undefined;
  }
}
