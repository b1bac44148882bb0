import type { Content } from '../fs/content-cache.js';
import type { FileSystem } from '../fs/file-system.js';
import type { Kind, PathNode } from '../fs/path-node.js';
import { readText } from '../fs/read-text.js';
import type { Dependency, Tracked } from './dependencies.js';

/**
 * The disk as one computation sees it. Each look is recorded as a dependency, and the algorithm has no other
 * way to the disk, so no step can depend on a path without saying so.
 */
export class TrackedFs implements Tracked {
  readonly dependencies: Dependency[] = [];
  /** Those that it has found missing by itself, not through a cache. */
  missing: PathNode[] | undefined = undefined;
  isCacheable: boolean = true;

  constructor(
    /** For this folder alone. */
    readonly fileSystem: FileSystem
  ) {}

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
    const { dependencies } = this;
    if (kind === 'missing') {
      dependencies.push({ missing: node });
      (this.missing ??= []).push(node);
    } else if (!dependencies.includes(node)) dependencies.push(node);
    return kind;
  }

  realOf(node: PathNode): PathNode {
    if (!this.dependencies.includes(node)) this.kindOf(node);
    return node.real ?? this.fileSystem.realOf(node);
  }

  sizeOf(node: PathNode): number {
    return this.kindOf(node) === 'file' ? this.fileSystem.sizeOf(node) : 0;
  }

  /** A manifest or a config. Reading anything but a plain file, such as a FIFO, could block for ever. */
  read(node: PathNode): Content | undefined {
    return this.kindOf(node) === 'file' ? this.fileSystem.read(node) : undefined;
  }

  /** A module's code, which is too large to keep. The host watches it for edits. */
  readCode(node: PathNode): string | undefined {
    return this.kindOf(node) === 'file' ? readText(this.fileSystem.disk, node.path) : undefined;
  }

  /** For paths that are too many to check after each failure, such as the 300 configs of a solution. */
  watchOnly(): TrackedFs {
    const inner = new TrackedFs(this.fileSystem);
    this.dependencies.push({ dependencies: inner.dependencies, isWatchOnly: true });
    return inner;
  }

  /** The result depends on more than its key and the disk. */
  preventCaching(): void {
    this.isCacheable = false;
  }
}
