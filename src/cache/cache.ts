import type { PathNode } from '../fs/path-node.js';
import type { Dependency } from './dependencies.js';
import { TrackedFs } from './tracked-fs.js';

/**
 * 'view': an entry holds until the view of the disk is dropped. 'until-found': also only while the paths that it
 * found missing still are, so that "./a" moves from a.js to an a.mjs that a plugin has written.
 */
type Expiry = 'view' | 'until-found';

interface Entry<Value> {
  value: Value;
  dependencies: Dependency[];
  /** The missing paths whose appearance ends it. */
  expiresWith: PathNode[] | undefined;
}

function areStillMissing({ fileSystem }: TrackedFs, missing: readonly PathNode[]): boolean {
  return missing.every((node) => fileSystem.kindOf(node) === 'missing');
}

/** Values that follow from the disk. Whoever gets one inherits its dependencies, whether it is cached or not. */
export class Cache<Key, Value> {
  private readonly entries: Map<Key, Entry<Value>> = new Map();

  constructor(private readonly expiry: Expiry = 'view') {}

  get(fs: TrackedFs, key: Key, compute: (fs: TrackedFs) => Value): Value {
    const known = this.entries.get(key);
    if (known !== undefined && (known.expiresWith === undefined || areStillMissing(fs, known.expiresWith))) {
      fs.dependencies.push(known);
      return known.value;
    }
    const inner = new TrackedFs(fs.fileSystem);
    const entry: Entry<Value> = {
      value: undefined as Value,
      dependencies: inner.dependencies,
      expiresWith: undefined
    };
    // First, since a fatal error has dependencies too.
    fs.dependencies.push(entry);
    entry.value = compute(inner);
    // A copy has no spare capacity, which would be most of the cache's memory.
    entry.dependencies = inner.dependencies.slice();
    if (this.expiry === 'until-found') entry.expiresWith = inner.missing?.slice();
    if (inner.isCacheable) this.entries.set(key, entry);
    return entry.value;
  }
}
