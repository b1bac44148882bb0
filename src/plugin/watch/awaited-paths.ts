import { type Disk, statOf } from '../../fs/disk.js';
import type { PathNode } from '../../fs/path-node.js';
import { versionOf } from '../../fs/file-version.js';

const MISSING = '';
const PRESENT = '\0';

interface Folder {
  version: string | undefined;
  /** Each path with its state: missing, or where the link leads. */
  paths: Map<string, string>;
}

function stateOf(disk: Disk, file: string): string {
  try {
    if (statOf(disk, file) === undefined) return MISSING;
    return statOf(disk, file, 'lstatSync')?.isSymbolicLink() ? String(disk.readlinkSync(file)) : PRESENT;
  } catch {
    return MISSING;
  }
}

/** Missing paths that may appear and links that may move, checked with one `stat` for each folder. */
export class AwaitedPaths {
  private readonly folders: Map<string, Folder> = new Map();
  private readonly disk: Disk;

  constructor(disk: Disk) {
    this.disk = disk;
  }

  add({ path: file, parent, isLink }: PathNode<unknown>): void {
    const state = isLink ? stateOf(this.disk, file) : MISSING;
    // The target of a dangling link appears in some other folder, so watch through the link.
    const folderPath = isLink && state === MISSING ? file : (parent?.path ?? file);
    const folder = this.folders.get(folderPath) ?? {
      version: undefined,
      paths: new Map<string, string>()
    };
    if (folder.paths.get(file) === state) return;
    folder.version = undefined;
    folder.paths.set(file, state);
    this.folders.set(folderPath, folder);
  }

  /** The paths that have changed. They are awaited no longer. */
  takeChanged(): string[] {
    const changed: string[] = [];
    for (const [folderPath, folder] of this.folders) {
      const version = versionOf(this.disk, folderPath);
      if (version !== undefined && version === folder.version) continue;
      folder.version = version;
      for (const [file, state] of folder.paths) {
        if (stateOf(this.disk, file) === state) continue;
        changed.push(file);
        folder.paths.delete(file);
      }
      if (folder.paths.size === 0) this.folders.delete(folderPath);
    }
    return changed;
  }
}
