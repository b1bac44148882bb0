import type { TrackedFs } from './tracked-fs.js';

/**
 * Values that follow from the disk. Whoever gets one inherits its dependencies, so either all users of a cache
 * collect them or none does.
 */
export class Cache<Key, Value extends object | boolean | null> {
  private readonly values: Map<Key, Value> = new Map();
  private readonly computations: Map<Key, TrackedFs> = new Map();

  constructor(private readonly compute: (fs: TrackedFs, key: Key) => Value) {}

  get(outer: TrackedFs, key: Key): Value {
    let value = this.values.get(key);
    if (value === undefined) {
      const fs = outer.nested();
      this.values.set(key, (value = this.compute(fs, key)));
      if (fs !== outer) this.computations.set(key, fs);
    } else {
      outer.dependencies?.push(this.computations.get(key) as TrackedFs);
    }
    return value;
  }
}
