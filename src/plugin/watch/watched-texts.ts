import type { Disk } from '../../fs/disk.js';
import { readText } from '../../fs/read-text.js';
import { versionOf } from '../../fs/file-version.js';

interface Watched {
  text: string;
  usedPart(text: string): string;
  version: string | undefined;
  wasEmpty: boolean;
}

/** Files that were read, checked with one `stat` each for a change in the part that was used. */
export class WatchedTexts {
  private readonly disk: Disk;
  private readonly watched: Map<string, Watched> = new Map();
  private readonly editedIdly: Set<string> = new Set();

  constructor(disk: Disk) {
    this.disk = disk;
  }

  files(): Iterable<string> {
    return this.watched.keys();
  }

  /** The first text stays, since an answer may rest on it. */
  add(file: string, text: string, usedPart: (text: string) => string): void {
    if (!this.watched.has(file))
      this.watched.set(file, { text, usedPart, version: undefined, wasEmpty: false });
  }

  /** Whether the file's latest change was in a part that is not used. */
  isEditedIdly(file: string): boolean {
    return this.editedIdly.has(file);
  }

  /** The files that have changed. They are watched no longer. */
  takeChanged(): string[] {
    const changed = [...this.watched]
      .filter(([file, watched]) => this.hasChanged(file, watched))
      .map(([file]) => file);
    for (const file of changed) {
      this.watched.delete(file);
      this.editedIdly.delete(file);
    }
    return changed;
  }

  private hasChanged(file: string, watched: Watched): boolean {
    const version = versionOf(this.disk, file);
    if (version !== undefined && version === watched.version) return false;
    watched.version = version;
    let text: string | undefined;
    try {
      text = readText(this.disk, file);
    } catch {
      return true;
    }
    // A file that is being rewritten is empty for a moment.
    const isBeingWritten = text === '' && !watched.wasEmpty;
    watched.wasEmpty = text === '';
    if (text === watched.text || isBeingWritten) return false;
    if (text === undefined || watched.usedPart(text) !== watched.usedPart(watched.text)) return true;
    watched.text = text;
    this.editedIdly.add(file);
    return false;
  }
}
