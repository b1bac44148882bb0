import path from 'node:path';
import type { Content, ContentCache } from './content-cache.js';
import { type Disk, statOf } from './disk.js';
import { throwUnlessAbsent } from './fatal-error.js';
import { versionOf, versionOfStats } from './file-version.js';
import { Listing } from './listing.js';
import { type Kind, kindOfEntry, type PathNode } from './path-node.js';
import { PathTree } from './path-tree.js';
import { isInside, toSlashes } from './paths.js';

/** Listing this many bytes of a directory costs a few `lstat` calls. */
const DIRECTORY_BYTES_PER_HIT = 1024;
const MIN_HITS_BEFORE_LISTING = 8;
/** For systems that report no size for a directory. */
const HITS_BEFORE_BLIND_LISTING = 64;

/** What the disk says of each path. It is asked once, and again only about what has been forgotten. */
export class FileSystem extends PathTree {
  /** The files that were read. */
  readonly contents: Map<PathNode, Content> = new Map();
  /** The links that were followed: what each says, and the path that this names. */
  readonly links: Map<PathNode, { target: string; next: PathNode }> = new Map();
  /** The missing paths and the listings that have been checked since `forgetMisses`. */
  private readonly checked: Set<PathNode | Listing> = new Set();

  constructor(
    readonly disk: Disk,
    private readonly contentCache: ContentCache
  ) {
    super();
  }

  kindOf(node: PathNode): Kind {
    if (node.kind === 'unknown' || (node.kind === 'missing' && !this.checked.has(node))) this.probe(node);
    return node.kind;
  }

  sizeOf(node: PathNode): number {
    if (node.size < 0) this.stat(node);
    return node.size;
  }

  /** The text of a plain file. */
  read(node: PathNode): Content | undefined {
    const content =
      this.contents.get(node) ??
      this.contentCache.read(this.disk, node.path, node.version ?? versionOf(this.disk, node.path));
    if (content !== undefined) this.contents.set(node, content);
    return content;
  }

  /** The node with all links followed. Letter case stays as written. */
  realOf(node: PathNode): PathNode {
    if (node.real !== undefined) return node.real;
    const { parent } = node;
    if (parent === undefined) return node;
    const realParent = this.realOf(parent);
    if (this.kindOf(node) === 'missing') return realParent.child(node.name);
    // Also stands in while a link is read, which ends a loop made since the last look.
    node.real = node;
    if (realParent === parent && !node.isLink) return node;
    try {
      node.real = node.isLink ? this.readLink(node, realParent) : this.underRealParent(node, realParent);
    } catch (error) {
      node.real = undefined;
      throwUnlessAbsent(error, node.path);
    }
    return node.real ?? node;
  }

  forgetMisses(): void {
    this.checked.clear();
  }

  /** Forgets a path and all below it, and whatever may be another name for it. */
  forget(file: string): void {
    const target = this.nodeAt(file);
    const changed = [target, this.realOf(target)];
    const pending = [...this.roots.values()].map((node) => ({ node, isDoubtful: false }));
    for (const { node, isDoubtful: isBelowDoubtful } of pending) {
      const isDoubtful =
        isBelowDoubtful || node.isLink || changed.some((other) => isInside(node.path, other.path));
      if (isDoubtful || changed.some(({ parent }) => parent === node)) node.listing = undefined;
      if (isDoubtful && node.parent !== undefined) {
        Object.assign(node, { kind: 'unknown', size: -1, isLink: false, version: undefined });
        this.contents.delete(node);
        this.links.delete(node);
      }
      node.real = undefined;
      for (const child of node.children?.values() ?? []) pending.push({ node: child, isDoubtful });
    }
    this.forgetMisses();
  }

  private readLink(link: PathNode, realParent: PathNode): PathNode {
    const target = String(this.disk.readlinkSync(link.path));
    // In "a/../b", "a" may itself be a link.
    const { root } = path.parse(target);
    let next = root === '' ? realParent : this.nodeAt(root);
    for (const segment of toSlashes(target.slice(root.length)).split('/')) {
      next = this.join(segment === '..' ? this.realOf(next) : next, segment);
    }
    this.links.set(link, { target, next });
    return this.realOf(next);
  }

  private underRealParent(node: PathNode, realParent: PathNode): PathNode {
    const real = realParent.child(node.name);
    real.kind = node.kind;
    real.real = real;
    return real;
  }

  private probe(node: PathNode): void {
    const folder = node.parent as PathNode;
    const { listing } = folder;
    if (listing === undefined) {
      this.stat(node);
      if (++folder.hits >= MIN_HITS_BEFORE_LISTING) this.listIfCheaper(folder);
    } else {
      node.kind = kindOfEntry(listing.entries.get(node.name));
      // A link is listed as 'other', and needs a look of its own.
      if (node.kind === 'other' || (node.kind === 'missing' && !this.denies(listing, node.name)))
        this.stat(node);
    }
    if (node.kind === 'missing') this.checked.add(node);
  }

  private denies(listing: Listing, name: string): boolean {
    if (!this.checked.has(listing)) {
      listing.compareWithDisk();
      this.checked.add(listing);
    }
    return listing.denies(name);
  }

  private stat(node: PathNode): void {
    // An error must not be remembered.
    node.kind = 'unknown';
    let stats = statOf(this.disk, node.path, 'lstatSync');
    node.isLink = stats !== undefined && stats.isSymbolicLink();
    if (node.isLink) stats = statOf(this.disk, node.path);
    node.kind = kindOfEntry(stats);
    if (stats === undefined) return;
    node.size = Number(stats.size);
    if (node.name.endsWith('.json')) node.version = versionOfStats(stats);
  }

  private listIfCheaper(folder: PathNode): void {
    const isWorthIt = (size: number): boolean =>
      folder.hits >= (size > 0 ? size / DIRECTORY_BYTES_PER_HIT : HITS_BEFORE_BLIND_LISTING);
    if (folder.kind === 'missing' || (folder.size >= 0 && !isWorthIt(folder.size))) return;
    const stats = statOf(this.disk, folder.path, folder.isLink ? 'statSync' : 'lstatSync');
    if (stats?.isDirectory() && isWorthIt((folder.size = Number(stats.size)))) {
      folder.listing = new Listing(this.disk, folder.path, versionOfStats(stats));
      this.checked.add(folder.listing);
    }
  }
}
