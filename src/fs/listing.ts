import type { Disk } from './disk.js';
import { versionOf } from './file-version.js';

export interface Entry {
  name: string;
  isFile(): boolean;
  isDirectory(): boolean;
}

const WITH_TYPES = { withFileTypes: true } as const;
/** No system takes such a name for another, letter case aside. */
const PLAIN_NAME = /^[\w@.+-]*\w$/;

/** The names in a folder. It confirms those that it has, and denies only those that every system would. */
export class Listing {
  readonly entries: Map<string, Entry> = new Map();
  private lowerCaseNames: Set<string> | undefined = undefined;
  private isCurrent: boolean = true;

  /** `version` is the folder's, taken before this call. */
  constructor(
    private readonly disk: Disk,
    private readonly folder: string,
    private readonly version: string | undefined
  ) {
    try {
      for (const entry of disk.readdirSync(folder, WITH_TYPES) as readonly Entry[])
        this.entries.set(entry.name, entry);
    } catch {
      // A folder can be searchable but not listable.
      this.isCurrent = false;
    }
  }

  /** Once the folder has changed, the listing denies nothing. */
  compareWithDisk(): void {
    this.isCurrent &&= this.version !== undefined && versionOf(this.disk, this.folder) === this.version;
  }

  /** Whether a name that it lacks is missing for certain. Only the system knows whether letter case matters. */
  denies(name: string): boolean {
    if (!this.isCurrent || !PLAIN_NAME.test(name)) return false;
    this.lowerCaseNames ??= new Set([...this.entries.keys()].join('/').toLowerCase().split('/'));
    return !this.lowerCaseNames.has(name.toLowerCase());
  }
}
