import type { ResolveRequest, Unresolved } from '../resolver/outcome.js';
import type { HostContext } from '../host/context.js';

/** A request of a build that we could not resolve. Many are only probes, so none is worded yet. */
export interface Failure {
  context: HostContext;
  request: ResolveRequest;
  importerId: string | undefined;
  outcome: Unresolved;
  /** Under `unresolved: 'error'`: no other plugin resolves it either. */
  isLeftUnresolved?: boolean;
  /** Our own warning about it has held the diagnostic. */
  isReported?: boolean;
}

/** By specifier. */
export type Failures = Map<string, Failure[]>;

export function addFailure(failures: Failures | undefined, failure: Failure): void {
  const { specifier } = failure.request;
  const others = failures?.get(specifier);
  if (others === undefined) failures?.set(specifier, [failure]);
  else others.push(failure);
}
