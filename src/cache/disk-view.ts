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
  private fileSystem: FileSystem | undefined = undefined;
  private plain: Caches | undefined = undefined;
  private tracking: Caches | undefined = undefined;
  private isExpiryScheduled: boolean = false;

  constructor(
    private readonly disk: Disk,
    private readonly contentCache: ContentCache,
    private lifetime: Lifetime,
    private readonly createCaches: (fs: TrackedFs) => Caches
  ) {}

  /** Gives caches that are as fresh as the lifetime demands. Those that keep dependencies are a set of their own. */
  open(tracksDependencies: boolean): Caches {
    if (this.lifetime === 'call') this.forgetAll();
    else if (this.lifetime !== 'manual' && !this.isExpiryScheduled) this.scheduleExpiry();
    const fileSystem = (this.fileSystem ??= new FileSystem(this.disk, this.contentCache));
    return tracksDependencies
      ? (this.tracking ??= this.createCaches(new TrackedFs(fileSystem, [])))
      : (this.plain ??= this.createCaches(new TrackedFs(fileSystem, undefined)));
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
    this.plain = this.tracking = undefined;
  }

  forgetAll(lifetime: Lifetime = this.lifetime): void {
    this.lifetime = lifetime;
    this.fileSystem = this.plain = this.tracking = undefined;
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
