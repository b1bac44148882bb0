import { describeFixes, type Diagnosis, type Fix } from './fix.js';
import { commandsFor } from './package-manager.js';
import { type Log, log, printable } from './text.js';
import type { Verifier } from './verifier.js';

/** A log that offers fixes, and the same text for the inside of another's warning or error. */
export interface Diagnostic {
  log: Log & { meta: { fixes: Fix[] } };
  body: string;
  /** What it was made from. */
  diagnosis: Diagnosis;
  headline: string | undefined;
}

/** `headline` opens the log in place of the cause. */
export function diagnosticOf(
  verifier: Verifier,
  code: string,
  diagnosis: Diagnosis,
  headline?: string
): Diagnostic {
  const { cause, notes = [] } = diagnosis;
  const fixes = diagnosis.fixes.flatMap((fix) => verifier.forThisProject(fix) ?? []);
  const lines = [...notes, ...describeFixes(fixes, commandsFor(verifier.layout))];
  return {
    log: { ...log(code, headline ?? `${cause}.`, ...lines), meta: { fixes } },
    body: [headline ? `Cause: ${cause}.` : `${cause}.`, ...lines].map(printable).join('\n  '),
    diagnosis: { cause, notes, fixes },
    headline
  };
}
