import timers from 'node:timers';
import type { Resolver } from '../../resolver/resolver.js';

/** Jest's jsdom environment has no global one. */
const { setImmediate } = timers;

/**
 * How long knowledge of the disk holds. In a build, only misses expire with each turn of the event loop.
 * Outside one nothing announces a change, so all does; for some hosts, with each call.
 */
export type Lifetime = 'build' | 'turn' | 'call';

/** Decides how long a resolver may trust what it knows. Files appear while other code runs. */
export class View {
  readonly resolver: Resolver;
  private lifetime: Lifetime;
  private isExpiryScheduled: boolean = false;

  constructor(resolver: Resolver, lifetime: Lifetime) {
    this.resolver = resolver;
    this.lifetime = lifetime;
  }

  /** The resolver, as fresh as the host needs. */
  current(): Resolver {
    if (this.isExpiryScheduled) return this.resolver;
    if (this.lifetime === 'call') this.resolver.forgetAll();
    else {
      this.isExpiryScheduled = true;
      setImmediate(this.expire);
    }
    return this.resolver;
  }

  /** Starts again with nothing known. */
  reset(lifetime: Lifetime): void {
    this.lifetime = lifetime;
    this.resolver.forgetAll();
  }

  private readonly expire = (): void => {
    this.isExpiryScheduled = false;
    if (this.lifetime === 'build') this.resolver.forgetMisses();
    else this.resolver.forgetAll();
  };
}
