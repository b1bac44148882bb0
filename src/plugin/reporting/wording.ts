// Diagnostics are loaded only when one is needed, and trouble in wording one never fails a build.
import type * as diagnostics from '../../diagnostics/index.js';
import { loadDiagnostics } from '../../diagnostics/load.js';
import type { ResolveRequest, Unresolved } from '../../resolver/outcome.js';

export type Diagnostics = typeof diagnostics;

export function withDiagnostics<Words>(word: (diagnostics: Diagnostics) => Words, fallback: Words): Words {
  try {
    return word(loadDiagnostics());
  } catch {
    return fallback;
  }
}

/** What is left to say of a failure that could not be explained. */
export function bareFailure({ specifier, importer }: ResolveRequest, { code }: Unresolved): diagnostics.Log {
  return {
    message: `Could not resolve import "${specifier}" in ${importer ?? 'an entry'}: ${code}.`,
    pluginCode: code
  };
}
