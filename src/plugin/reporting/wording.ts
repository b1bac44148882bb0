// Explanations are loaded only when one is needed, and trouble in wording one never fails a build.
import type * as explain from '../../diagnostics/index.js';
import { loadDiagnostics } from '../../diagnostics/load.js';
import type { Question, Unresolved } from '../../resolver/outcome.js';

export type Explain = typeof explain;

export function worded<Words>(word: (explain: Explain) => Words, fallback: Words): Words {
  try {
    return word(loadDiagnostics());
  } catch {
    return fallback;
  }
}

/** What is left to say of a failure that could not be explained. */
export function bareFailure({ specifier, importer }: Question, { code }: Unresolved): explain.Log {
  return {
    message: `Could not resolve import "${specifier}" in ${importer ?? 'an entry'}: ${code}.`,
    pluginCode: code
  };
}
