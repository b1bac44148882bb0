import type { PathState } from '../../cache/dependencies.js';
import { type Disk, linkTargetOf, statOf } from '../../fs/disk.js';
import { versionOf } from '../../fs/file-version.js';
import { type Kind, kindOfEntry } from '../../fs/path-node.js';

export interface PolledPath {
  readonly path: string;
  readonly kind: Kind;
  readonly linkTarget: string | undefined;
  /** If not, a change only keeps the next rebuild from trusting the cache. */
  startsRebuild: boolean;
}

interface Folder {
  version: string | undefined;
  readonly paths: Map<string, PolledPath>;
  startsRebuild: boolean;
}

function stateOf(disk: Disk, file: string): Pick<PolledPath, 'kind' | 'linkTarget'> {
  try {
    const kind = kindOfEntry(statOf(disk, file));
    return { kind, linkTarget: kind === 'missing' ? undefined : linkTargetOf(disk, file) };
  } catch {
    return { kind: 'missing', linkTarget: undefined };
  }
}

/** Paths that may appear or go and links that may move, checked with one `stat` for each folder. */
export class PolledPaths {
  private readonly folders: Map<string, Folder> = new Map();

  constructor(private readonly disk: Disk) {}

  /** The first state of a path stays, since an answer may depend on it. */
  add({ node, kind, linkTarget }: PathState, startsRebuild: boolean): void {
    // The target of a dangling link appears in some other folder, so look through the link.
    const folderPath = (node.isLink && kind === 'missing' ? node : (node.parent ?? node)).path;
    const folder = this.folders.get(folderPath) ?? { version: undefined, paths: new Map(), startsRebuild };
    this.folders.set(folderPath, folder);
    folder.startsRebuild ||= startsRebuild;
    const known = folder.paths.get(node.path) as PolledPath | undefined;
    if (known !== undefined) {
      known.startsRebuild ||= startsRebuild;
      return;
    }
    if (node.isLink) linkTarget ??= stateOf(this.disk, node.path).linkTarget;
    folder.paths.set(node.path, { path: node.path, kind, linkTarget, startsRebuild });
    folder.version = undefined;
  }

  /** The paths that have changed, which are polled no longer. Without `all`, only folders that can start a rebuild are checked. */
  takeChanged(all: boolean): PolledPath[] {
    const changed: PolledPath[] = [];
    for (const [folderPath, folder] of this.folders) {
      if (!all && !folder.startsRebuild) continue;
      const version = versionOf(this.disk, folderPath);
      if (version !== undefined && version === folder.version) continue;
      folder.version = version;
      for (const polled of folder.paths.values()) {
        const { kind, linkTarget } = stateOf(this.disk, polled.path);
        if (kind === polled.kind && linkTarget === polled.linkTarget) continue;
        changed.push(polled);
        folder.paths.delete(polled.path);
      }
      if (folder.paths.size === 0) this.folders.delete(folderPath);
    }
    return changed;
  }
}
