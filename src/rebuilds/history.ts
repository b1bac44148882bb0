import type { CachedResolutions } from './format.js';
import { Observations } from '../diagnostics/facts/observations.js';

/**
 * What resolving has brought to light. A rebuild does not resolve the imports of cached modules again, so it goes
 * on with the history of the builds before it, for as long as nothing on the disk has changed.
 */
export class History {
  readonly observations: Observations = new Observations();
  /** The first `moduleSideEffects` that each file was given. An edited module needs it, though nobody imports it anew. */
  readonly flags: Map<string, boolean | null> = new Map();
  /** The cached resolutions that are known to be right. */
  readonly verified: WeakSet<CachedResolutions> = new WeakSet();
}
