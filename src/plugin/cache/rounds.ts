import timers from 'node:timers';
import type { Node } from '../../resolver/outcome.js';

/** Taken now, so that a test which fakes the timers later does not stall its build. */
const { setImmediate } = timers;

/**
 * Cached failures mostly rest on the same paths. The modules that are loaded in one turn of the event loop
 * wait for its end and then share one look at each path, which so comes after all that their loading has written.
 */
export class Rounds {
  private pending: Promise<Set<Node>> | undefined = undefined;

  /** Gives the set in which the next round collects the paths that it has confirmed. */
  next(): Promise<Set<Node>> {
    return (this.pending ??= new Promise((resolve) =>
      setImmediate(() => {
        this.pending = undefined;
        resolve(new Set());
      })
    ));
  }
}
