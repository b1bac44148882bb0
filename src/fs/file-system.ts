import path from 'node:path';
import { type Disk, statOf } from './disk.js';
import { throwUnlessAbsent } from './fatal-error.js';
import { type Entry, Listing } from './listing.js';
import type { Kind, PathNode } from './path-node.js';
import { PathTree } from './path-tree.js';
import { toSlashes } from './paths.js';
import type { Content, ContentCache } from './content-cache.js';
import { versionOf, versionOfStats } from './file-version.js';

/** Listing this many bytes of a directory costs a few `lstat` calls. */
const DIRECTORY_BYTES_PER_HIT = 1024;
const MIN_HITS_BEFORE_LISTING = 8;
/** A name without its extension takes several looks, and whoever leaves out one extension leaves out more. */
const HITS_FORETOLD_BY_STEM = 8;
/** For systems that report no size for a directory. */
const HITS_BEFORE_BLIND_LISTING = 64;

function kindOfEntry(entry: Omit<Entry, 'name'>): Kind {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'directory' : 'other';
}

/** What the disk says of each path. */
export class FileSystem<Manifest> extends PathTree<Manifest> {
  /** Misses from an earlier epoch are checked again. */
  epoch: number = 0;
  /** Counts answers of "missing", so that a caller can tell whether its result rests on one. */
  misses: number = 0;
  /** Counts the requests put to the resolver. */
  request: number = 0;
  /** While set, it collects the paths that are looked at, and those who remember answers must look again. */
  grounds: Set<PathNode<Manifest>> | undefined = undefined;
  private readonly contents: Map<PathNode<Manifest>, Content | undefined> = new Map();
  private readonly versions: Map<PathNode<Manifest>, string | undefined> = new Map();
  private readonly linkTargets: Map<PathNode<Manifest>, string> = new Map();
  private readonly disk: Disk;
  private readonly contentCache: ContentCache;
  /** Hears of each path whose appearance or change could alter an answer. */
  private readonly onDependency: ((node: PathNode<Manifest>) => void) | undefined;

  constructor(
    disk: Disk,
    contentCache: ContentCache,
    onDependency: ((node: PathNode<Manifest>) => void) | undefined
  ) {
    super();
    this.disk = disk;
    this.contentCache = contentCache;
    this.onDependency = onDependency;
  }

  kindOf(node: PathNode<Manifest>): Kind {
    if (node.kind === 'unknown' || (node.kind === 'missing' && node.missedAt !== this.epoch))
      this.probe(node);
    if (node.kind === 'missing') this.misses++;
    this.grounds?.add(node);
    return node.kind;
  }

  /** The file of this name, or of this name with the first extension that there is one for. */
  findFile(
    folder: PathNode<Manifest>,
    name: string,
    extensions: readonly string[]
  ): PathNode<Manifest> | undefined {
    if (folder.listing === undefined && !name.includes('.')) this.countHits(folder, HITS_FORETOLD_BY_STEM);
    let file = this.fileIn(folder, name);
    for (let index = 0; file === undefined && index < extensions.length; index++)
      file = this.fileIn(folder, name + (extensions[index] as string));
    return file;
  }

  private fileIn(folder: PathNode<Manifest>, name: string): PathNode<Manifest> | undefined {
    // Only a watcher has a use for the node of a name that is missing.
    if (this.onDependency === undefined && folder.listing?.denies(name, this.epoch)) {
      this.misses++;
      return undefined;
    }
    const node = folder.child(name);
    return this.kindOf(node) === 'file' ? node : undefined;
  }

  sizeOf(node: PathNode<Manifest>): number {
    if (node.size < 0) this.stat(node);
    return node.size;
  }

  /** The text of a plain file, read once in this view. */
  read(node: PathNode<Manifest>): Content | undefined {
    let content = this.contents.get(node);
    if (content === undefined) {
      const version =
        node.askedIn === this.request ? this.versions.get(node) : versionOf(this.disk, node.path);
      this.contents.set(node, (content = this.contentCache.read(this.disk, node.path, version)));
    }
    return content;
  }

  forgetText(node: PathNode<Manifest>): void {
    this.contents.delete(node);
  }

  /** Compares what is known of a path with the disk, and changes nothing. */
  lookAgain(node: PathNode<Manifest>): 'same' | 'new file' | 'different' {
    if (node.askedIn === this.request) return 'same';
    const { disk } = this;
    try {
      const target = this.linkTargets.get(node);
      if (target !== undefined && String(disk.readlinkSync(node.path)) !== target) return 'different';
      const stats = statOf(this.disk, node.path);
      const kind = stats === undefined ? 'missing' : kindOfEntry(stats);
      if (kind !== node.kind) return kind === 'file' && node.kind === 'missing' ? 'new file' : 'different';
      const content = stats && this.contents.get(node);
      return !stats || !content || this.contentCache.read(disk, node.path, versionOfStats(stats)) === content
        ? 'same'
        : 'different';
    } catch {
      return 'different';
    }
  }

  /** The node with all links followed. Letter case stays as written. */
  realOf(node: PathNode<Manifest>): PathNode<Manifest> {
    if (node.real !== undefined) return node.real;
    const { parent } = node;
    if (parent === undefined) return node;
    const realParent = parent.real ?? this.realOf(parent);
    if (node.kind !== 'file' && this.kindOf(node) === 'missing') return realParent.child(node.name);
    // Also stands in while a link is read, which ends a loop made since the last look.
    node.real = node;
    if (realParent === parent && !node.isLink) return node;
    try {
      if (node.isLink) node.real = this.readLink(node, realParent);
      else node.real = this.underRealParent(node, realParent);
    } catch (error) {
      node.real = undefined;
      throwUnlessAbsent(error, node.path);
    }
    return node.real ?? node;
  }

  private readLink(link: PathNode<Manifest>, realParent: PathNode<Manifest>): PathNode<Manifest> {
    const target = String(this.disk.readlinkSync(link.path));
    this.linkTargets.set(link, target);
    // In "a/../b", "a" may itself be a link.
    const { root } = path.parse(target);
    let node = root === '' ? realParent : this.nodeAt(root);
    for (const segment of toSlashes(target.slice(root.length)).split('/')) {
      node = this.join(segment === '..' ? this.realOf(node) : node, segment);
    }
    return this.realOf(node);
  }

  private underRealParent(node: PathNode<Manifest>, realParent: PathNode<Manifest>): PathNode<Manifest> {
    const twin = realParent.child(node.name);
    twin.kind = node.kind;
    twin.real = twin;
    return twin;
  }

  private probe(node: PathNode<Manifest>): void {
    const folder = node.parent as PathNode<Manifest>;
    const { listing } = folder;
    if (listing === undefined) {
      this.stat(node);
      this.countHits(folder, 1);
      return;
    }
    const entry = listing.entries.get(node.name);
    if (entry === undefined && listing.denies(node.name, this.epoch)) {
      node.kind = 'missing';
      node.missedAt = this.epoch;
      this.onDependency?.(node);
    } else if (entry === undefined || (node.kind = kindOfEntry(entry)) === 'other') {
      // That covers links, which need a look of their own.
      this.stat(node);
    }
  }

  private stat(node: PathNode<Manifest>): Kind {
    node.kind = 'unknown';
    let stats = statOf(this.disk, node.path, 'lstatSync');
    node.isLink = stats !== undefined && stats.isSymbolicLink();
    if (node.isLink) stats = statOf(this.disk, node.path);
    node.askedIn = this.request;
    if (stats === undefined) {
      node.kind = 'missing';
      node.missedAt = this.epoch;
    } else {
      node.kind = kindOfEntry(stats);
      node.size = Number(stats.size);
      if (node.name.endsWith('.json')) this.versions.set(node, versionOfStats(stats));
    }
    if (stats === undefined || node.isLink) this.onDependency?.(node);
    return node.kind;
  }

  private countHits(folder: PathNode<Manifest>, hits: number): void {
    if ((folder.hits += hits) >= MIN_HITS_BEFORE_LISTING) this.listIfCheaper(folder);
  }

  private listIfCheaper(folder: PathNode<Manifest>): void {
    const isWorthIt = (size: number): boolean =>
      folder.hits >= (size > 0 ? size / DIRECTORY_BYTES_PER_HIT : HITS_BEFORE_BLIND_LISTING);
    if (folder.kind === 'missing' || (folder.size >= 0 && !isWorthIt(folder.size))) return;
    const stats = statOf(this.disk, folder.path);
    if (stats?.isDirectory() && isWorthIt((folder.size = Number(stats.size)))) {
      folder.listing = new Listing(this.disk, folder.path, versionOfStats(stats), this.epoch);
    }
  }
}
