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
  private readonly disk: Disk;
  private readonly folder: string;
  private readonly version: string | undefined;
  private lowerCaseNames: Set<string> | undefined = undefined;
  /** The epoch in which the folder was last compared with the listing, and whether it was unchanged then. */
  private comparedIn: number;
  private isCurrent: boolean = true;

  /** `version` is the folder's, taken before this call. */
  constructor(disk: Disk, folder: string, version: string | undefined, epoch: number) {
    this.disk = disk;
    this.folder = folder;
    this.version = version;
    this.comparedIn = epoch;
    try {
      const entries = disk.readdirSync(folder, WITH_TYPES) as readonly Entry[];
      for (let index = 0; index < entries.length; index++) {
        const entry = entries[index] as Entry;
        this.entries.set(entry.name, entry);
      }
    } catch {
      // A folder can be searchable but not listable.
      this.isCurrent = false;
    }
  }

  /** Whether a name is missing for certain. Only the system knows whether letter case matters. */
  denies(name: string, epoch: number): boolean {
    if (this.entries.has(name)) return false;
    if (this.comparedIn !== epoch && this.isCurrent) {
      this.comparedIn = epoch;
      this.isCurrent = this.version !== undefined && versionOf(this.disk, this.folder) === this.version;
    }
    if (!this.isCurrent || !PLAIN_NAME.test(name)) return false;
    this.lowerCaseNames ??= new Set([...this.entries.keys()].join('/').toLowerCase().split('/'));
    return !this.lowerCaseNames.has(name.toLowerCase());
  }
}
