import timers from 'node:timers';
import type { ContentCache } from '../fs/content-cache.js';
import type { Disk } from '../fs/disk.js';
import { FileSystem } from '../fs/file-system.js';
import { findChange, type Tracked } from './dependencies.js';
import { TrackedFs } from './tracked-fs.js';

/** Jest's jsdom environment has no global one, and a test that fakes the timers later must not stop expiry. */
const { setImmediate } = timers;

/**
 * How long what is known of the disk holds.
 * - 'manual': until the caller says otherwise.
 * - 'build': for the build, but a missing file only for one turn of the event loop, since plugins write files.
 * - 'turn' and 'call': that long. Outside a build nothing announces a change.
 */
export type Lifetime = 'manual' | 'build' | 'turn' | 'call';

/** What is known of the disk, with the `Caches` of all that follows from it. Nothing else decides when they expire. */
export class DiskView<Caches> {
  private readonly createFileSystem: () => FileSystem;
  private fileSystem: FileSystem | undefined = undefined;
  private caches: Caches | undefined = undefined;
  private isExpiryScheduled: boolean = false;

  constructor(
    disk: Disk,
    contentCache: ContentCache,
    private lifetime: Lifetime,
    private readonly createCaches: () => Caches
  ) {
    this.createFileSystem = (): FileSystem => new FileSystem(disk, contentCache);
  }

  /** Starts a computation, on a view that is as fresh as the lifetime demands. */
  open(): { fs: TrackedFs; caches: Caches } {
    if (this.lifetime === 'call') this.forgetAll();
    else if (this.lifetime !== 'manual' && !this.isExpiryScheduled) this.scheduleExpiry();
    return {
      fs: new TrackedFs((this.fileSystem ??= this.createFileSystem())),
      caches: (this.caches ??= this.createCaches())
    };
  }

  /** Checks what a computation depends on against the disk itself, and tells whether it must be done again. */
  forgetIfChanged(tracked: Tracked): boolean {
    const change = findChange(tracked);
    if (change === 'new-files') this.forgetMisses();
    else if (change === 'other') this.forgetAll();
    return change !== 'none';
  }

  forgetMisses(): void {
    this.fileSystem?.forgetMisses();
  }

  /** Other files are not read again. */
  forget(file: string): void {
    this.fileSystem?.forget(file);
    this.caches = undefined;
  }

  forgetAll(lifetime: Lifetime = this.lifetime): void {
    this.lifetime = lifetime;
    this.fileSystem = this.caches = undefined;
  }

  private scheduleExpiry(): void {
    this.isExpiryScheduled = true;
    setImmediate(() => {
      this.isExpiryScheduled = false;
      if (this.lifetime === 'build') this.forgetMisses();
      else this.forgetAll();
    });
  }
}
