import fs from 'node:fs';
import path from 'node:path';

/** The coarsest clock that a file system stamps folders with. */
const TIMESTAMP_GRAIN_MS = 2000;
const MISSING = '';
const PRESENT = '\0';

interface Folder {
  modifiedAt: number | undefined;
  /** Each path with its state: missing, or where the link leads. */
  paths: Map<string, string>;
}

function stateOf(file: string): string {
  try {
    if (!fs.existsSync(file)) return MISSING;
    return fs.lstatSync(file).isSymbolicLink() ? fs.readlinkSync(file) : PRESENT;
  } catch {
    return MISSING;
  }
}

function modifiedAt(folder: string): number {
  try {
    return fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? -1;
  } catch {
    return -1;
  }
}

/** Missing paths that may appear and links that may move, checked with one `stat` for each folder. */
export class AwaitedPaths {
  private readonly folders: Map<string, Folder> = new Map();

  add(file: string, isLink: boolean): void {
    const state = isLink ? stateOf(file) : MISSING;
    // The target of a dangling link appears in some other folder, so watch through the link.
    const folderPath = isLink && state === MISSING ? file : path.dirname(file);
    const folder = this.folders.get(folderPath) ?? {
      modifiedAt: undefined,
      paths: new Map<string, string>()
    };
    folder.modifiedAt = undefined;
    folder.paths.set(file, state);
    this.folders.set(folderPath, folder);
  }

  /** The paths that have changed. They are awaited no longer. */
  takeChanged(): string[] {
    const changed: string[] = [];
    for (const [folderPath, folder] of this.folders) {
      const time = modifiedAt(folderPath);
      if (time === folder.modifiedAt) continue;
      folder.modifiedAt = Math.abs(Date.now() - time) > TIMESTAMP_GRAIN_MS ? time : undefined;
      for (const [file, state] of folder.paths) {
        if (stateOf(file) === state) continue;
        changed.push(file);
        folder.paths.delete(file);
      }
      if (folder.paths.size === 0) this.folders.delete(folderPath);
    }
    return changed;
  }
}
