import { describeFixes, type Diagnosis, type Fix } from './fix.js';
import { installCommand } from './package-manager.js';
import { type Log, log, printable } from './text.js';
import type { Verifier } from './verifier.js';

/** A log that offers fixes, and the same text for the inside of another's warning or error. */
export interface Diagnostic {
  log: Log & { meta: { fixes: Fix[] } };
  body: string;
}

/** `headline` opens the log in place of the cause. */
export function diagnosticOf(
  verifier: Verifier,
  code: string,
  { cause, notes = [], fixes }: Diagnosis,
  headline?: string
): Diagnostic {
  const lines = [
    ...notes,
    ...describeFixes(fixes, (names, folder) => installCommand(verifier.layout, names, folder))
  ];
  return {
    log: { ...log(code, headline ?? `${cause}.`, ...lines), meta: { fixes } },
    body: [headline ? `Cause: ${cause}.` : `${cause}.`, ...lines].map(printable).join('\n  ')
  };
}
