import type { Resolver } from '../resolver/resolver.js';

/** Decides how long a resolver may trust what it knows. Files appear while other code runs. */
export class View {
  readonly resolver: Resolver;
  /** In a build, only misses expire. Outside one nothing announces a change, so all does. */
  private isKept: boolean = false;
  private isExpiryScheduled: boolean = false;

  constructor(resolver: Resolver) {
    this.resolver = resolver;
  }

  /** The resolver, good for this turn of the event loop. */
  current(): Resolver {
    if (!this.isExpiryScheduled) {
      this.isExpiryScheduled = true;
      setImmediate(this.expire);
    }
    return this.resolver;
  }

  keep(): void {
    this.isKept = true;
    this.resolver.forgetAll();
  }

  release(): void {
    this.isKept = false;
    this.resolver.forgetAll();
  }

  private readonly expire = (): void => {
    this.isExpiryScheduled = false;
    if (this.isKept) this.resolver.forgetMisses();
    else this.resolver.forgetAll();
  };
}
