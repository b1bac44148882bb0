import path from 'node:path';
import type { Listing } from './listing.js';

const SEPARATOR = path.sep;

/** What a path leads to, links followed. */
export type Kind = 'unknown' | 'missing' | 'file' | 'directory' | 'other';

/** One path, and what the disk has said of it. */
export class PathNode {
  readonly path: string;
  /** Whether it is a node_modules folder or lies below one. */
  readonly isInModules: boolean;
  children: Map<string, PathNode> | undefined = undefined;

  kind: Kind = 'unknown';
  isLink: boolean = false;
  /** In bytes; -1 when the kind came from a listing. */
  size: number = -1;
  /** For a JSON file, if it was looked at by itself. */
  version: string | undefined = undefined;
  real: PathNode | undefined = undefined;

  /** How many children were looked up one by one. */
  hits: number = 0;
  listing: Listing | undefined = undefined;

  constructor(
    fullPath: string,
    readonly name: string,
    readonly parent: PathNode | undefined
  ) {
    this.path = fullPath;
    this.isInModules = parent !== undefined && (parent.isInModules || name === 'node_modules');
  }

  child(name: string): PathNode {
    const children = (this.children ??= new Map<string, PathNode>());
    let child = children.get(name);
    if (child === undefined) {
      // Only a root ends in a separator.
      child = new PathNode(
        this.parent === undefined ? this.path + name : this.path + SEPARATOR + name,
        name,
        this
      );
      children.set(name, child);
    }
    return child;
  }

  /** The path with text added to its last segment. */
  plus(suffix: string): PathNode {
    return (this.parent ?? this).child(this.name + suffix);
  }
}

export function kindOfEntry(entry: { isFile(): boolean; isDirectory(): boolean } | undefined): Kind {
  if (entry === undefined) return 'missing';
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'directory' : 'other';
}
