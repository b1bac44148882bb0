import { linkTargetOf } from '../fs/disk.js';
import type { FileSystem } from '../fs/file-system.js';
import { PathNode } from '../fs/path-node.js';
import { hasChanged, lookAgain, type PathState } from './path-state.js';

/** A path that was there, a path that was not, or the computation or cached value that has looked at more. */
export type Dependency = PathNode | { missing: PathNode } | Tracked;

/** All that a result depends on, in the view of the disk that it was worked out in. */
export interface Tracked {
  readonly fileSystem: FileSystem;
  readonly dependencies: Dependency[] | undefined;
  readonly isWatchOnly?: boolean;
}

/** A path as a computation saw it. */
export interface SeenPath extends PathState {
  readonly node: PathNode;
  readonly isConfig: boolean;
}

/** Turns dependencies into paths. Answers share most of theirs, and each is listed only the first time. */
export class DependencyLister {
  private readonly listed: Set<Dependency> = new Set();
  private readonly found: Set<PathNode> = new Set();
  private readonly missing: Set<PathNode> = new Set();

  constructor(private readonly purpose: 'check' | 'watch') {}

  list({ fileSystem, dependencies = [] }: Tracked): SeenPath[] {
    const states: SeenPath[] = [];
    const pending = [...dependencies];
    for (const next of pending) {
      if (next instanceof PathNode) this.add(states, fileSystem, next, this.found);
      else if ('missing' in next) this.add(states, fileSystem, next.missing, this.missing);
      else if (!this.listed.has(next) && !(next.isWatchOnly && this.purpose === 'check')) {
        this.listed.add(next);
        for (const inner of next.dependencies ?? []) pending.push(inner);
      }
    }
    return states;
  }

  /** A path depends on the links on the way to it too. */
  private add(states: SeenPath[], fileSystem: FileSystem, node: PathNode, listed: Set<PathNode>): void {
    if (listed.has(node) || node.parent === undefined) return;
    listed.add(node);
    const link = fileSystem.links.get(node);
    const kind = listed === this.missing ? 'missing' : node.kind;
    const isLink = node.isLink && kind !== 'missing';
    const linkTarget = isLink ? (link?.target ?? linkTargetOf(fileSystem.disk, node.path)) : undefined;
    const { text, version, asConfig } = fileSystem.contents.get(node) ?? {};
    states.push({ node, path: node.path, kind, linkTarget, text, version, isConfig: asConfig !== undefined });
    if (link !== undefined) this.add(states, fileSystem, link.next, this.found);
    for (let above: PathNode | undefined = node.parent; above !== undefined; above = above.parent)
      if (above.isLink && above.kind !== 'missing') this.add(states, fileSystem, above, this.found);
  }
}

/** 'new-files' means that nothing has changed but that some files, no manifest or config among them, have appeared. */
export type Change = 'none' | 'new-files' | 'other';

function changeOf({ disk }: FileSystem, before: PathState): Change {
  const now = lookAgain(disk, before);
  if (!hasChanged(before, now)) return 'none';
  return before.kind === 'missing' && now.kind === 'file' && !now.path.endsWith('.json')
    ? 'new-files'
    : 'other';
}

/** Asks the disk itself about each path. */
export function findChange(tracked: Tracked): Change {
  const states = new DependencyLister('check').list(tracked);
  const missing = new Set(states.flatMap(({ node, kind }) => (kind === 'missing' ? node : [])));
  const changes = states
    // What is below a missing folder is missing for as long as the folder is.
    .filter(({ node }) => !missing.has(node.parent as PathNode))
    .map((state) => changeOf(tracked.fileSystem, state));
  if (changes.includes('other')) return 'other';
  return changes.includes('new-files') ? 'new-files' : 'none';
}
