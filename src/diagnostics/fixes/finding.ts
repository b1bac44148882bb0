import type { ResolveRequest } from '../../resolver/outcome.js';
import type { Diagnosis } from './fix.js';

/** What a rule has found. It is data: the sink words and delivers it. */
export interface Finding extends Diagnosis {
  readonly code: string;
  /** Advice unless this is set. */
  readonly level?: 'warn' | 'error';
  /** Findings with equal keys share one log, which is said once. By default the key is made from the other fields. */
  readonly key?: object;
  /** The import that has failed. */
  readonly request?: ResolveRequest;
  /** Whether the notes are a list that the cause opens. */
  readonly opensList?: boolean;
  /** For a line of a checklist: lines of one kind differ only in their subject. */
  readonly line?: { readonly kind: string; readonly subject: string };
  /** The failed imports that an error lists. */
  readonly parts?: readonly Finding[];
  readonly isOncePerInstance?: boolean;
}

/** A finding with no fix that could be tried. */
export const notice = (code: string, cause: string, ...notes: string[]): Finding => ({
  code,
  cause,
  notes,
  fixes: []
});

/** A line of the log that a library's author gets. */
export function mistake(kind: string, subject: string, cause: string, advice: string): Finding {
  return { ...notice('LIBRARY_MISTAKES', cause, advice), line: { kind, subject } };
}
