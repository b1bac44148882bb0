import path from 'node:path';
import type { Listing } from './listing.js';

const SEPARATOR = path.sep;

/** What a path leads to, links followed. */
export type Kind = 'unknown' | 'missing' | 'file' | 'directory' | 'other';

/**
 * One path and all that is known about it. `Manifest` is whatever the resolver makes of a package.json.
 * Fields are undefined until someone has needed them.
 */
export class PathNode<Manifest> {
  readonly path: string;
  readonly name: string;
  readonly parent: PathNode<Manifest> | undefined;
  /** Whether it is a node_modules folder or lies below one. */
  readonly isInModules: boolean;
  children: Map<string, PathNode<Manifest>> | undefined = undefined;

  kind: Kind = 'unknown';
  isLink: boolean = false;
  /** In bytes; -1 when the kind came from a listing. */
  size: number = -1;
  /** The file system's epoch when the path was last found missing. */
  missedAt: number = 0;
  /** The request in which the disk was last asked. */
  askedIn: number = 0;
  real: PathNode<Manifest> | undefined = undefined;
  isModule: boolean | undefined = undefined;
  /** What the resolver answers for this file, where that is the same for all who ask. */
  answer: unknown = undefined;

  /** How many children were looked up one by one. */
  hits: number = 0;
  listing: Listing | undefined = undefined;

  /** The package.json in this folder. */
  manifest: Manifest | null | undefined = undefined;
  /** The nearest package.json in or above this folder. */
  scope: Manifest | null | undefined = undefined;
  /** The module directories in or above this folder, nearest first. */
  searchPath: readonly PathNode<Manifest>[] | undefined = undefined;

  constructor(fullPath: string, name: string, parent: PathNode<Manifest> | undefined) {
    this.path = fullPath;
    this.name = name;
    this.parent = parent;
    this.isInModules = parent !== undefined && (parent.isInModules || name === 'node_modules');
  }

  child(name: string): PathNode<Manifest> {
    const children = (this.children ??= new Map<string, PathNode<Manifest>>());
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
  plus(suffix: string): PathNode<Manifest> {
    return (this.parent ?? this).child(this.name + suffix);
  }
}
