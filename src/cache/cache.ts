import type { Dependencies } from './dependencies.js';
import type { TrackedFs } from './tracked-fs.js';

/**
 * 'view': an entry holds until the view of the disk is dropped. 'until-found': also only while the paths that it
 * found missing still are, so that "./a" moves from a.js to an a.mjs that a plugin has written.
 */
type Expiry = 'view' | 'until-found';

function areStillMissing({ fileSystem, missing }: Dependencies): boolean {
  return missing.length === 0 || missing.every((node) => fileSystem.kindOf(node) === 'missing');
}

/** Values that follow from the disk. Whoever gets one inherits its dependencies, whether it is cached or not. */
export class Cache<Key, Value> {
  private readonly entries: Map<Key, { value: Value; dependencies: Dependencies }> = new Map();
  private readonly expiry: Expiry;

  constructor(expiry: Expiry = 'view') {
    this.expiry = expiry;
  }

  get(fs: TrackedFs, key: Key, compute: (fs: TrackedFs) => Value): Value {
    const entry = this.entries.get(key);
    if (entry !== undefined && (this.expiry === 'view' || areStillMissing(entry.dependencies))) {
      fs.dependencies.nested.push(entry.dependencies);
      return entry.value;
    }
    const inner = fs.nested();
    const value = compute(inner);
    if (inner.dependencies.isCacheable) this.entries.set(key, { value, dependencies: inner.dependencies });
    return value;
  }
}
