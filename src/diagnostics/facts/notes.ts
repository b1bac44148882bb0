import type { RollupLog } from 'rollup';
import type { HostContext } from '../../host/context.js';
import { append } from '../../libraries/lists.js';
import type { RequireCall } from '../../syntax/require-calls.js';
import type { ExternalOutcome, ResolveRequest, Unresolved } from '../../resolver/outcome.js';

/** A request of a build that we could not resolve. Many are only tried out by a plugin, so none is worded yet. */
export interface Failure {
  readonly context: HostContext;
  readonly request: ResolveRequest;
  readonly importerId: string | undefined;
  readonly outcome: Unresolved;
  /** Under `unresolved: 'error'`: no other plugin resolves it either. */
  isLeftUnresolved?: boolean;
  /** Our own warning about it has held the advice. */
  isReported?: boolean;
}

/** By specifier. */
export type Failures = ReadonlyMap<string, readonly Failure[]>;

/** An import that `externals` has left out. */
export interface LeftOutImport {
  readonly request: ResolveRequest;
  readonly outcome: ExternalOutcome;
  /** Set for a `require()` that is kept from the commonjs plugin. */
  readonly staysCall?: boolean;
}

/** What a build writes down as it goes, without loading the diagnostics. */
export class Notes {
  readonly failures: Map<string, Failure[]> = new Map();
  /** The host's warnings of unresolved imports. */
  readonly warnings: RollupLog[] = [];
  readonly leftOut: LeftOutImport[] = [];
  /** The calls of `require` that stay although nothing is there to load. */
  readonly absentRequires: ResolveRequest[] = [];
  /** Under `externals`, the calls in each module as the commonjs plugin gets it. */
  readonly requireCalls: Map<string, readonly RequireCall[]> = new Map();
  /** Those of the outputs so far. A script may name none before it calls `generate`. */
  readonly formats: string[] = [];

  addFailure(failure: Failure): void {
    append(this.failures, failure.request.specifier, failure);
  }
}
