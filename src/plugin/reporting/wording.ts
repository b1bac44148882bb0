import { channel } from 'node:diagnostics_channel';
import type * as diagnostics from '../../diagnostics/index.js';
import { loadDiagnostics } from '../../diagnostics/load.js';
import type { ResolveRequest, Unresolved } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';

/** Trouble in wording a diagnostic must not fail a user's build. The tests listen on this channel, and do fail. */
export function withDiagnostics<Words>(word: (loaded: typeof diagnostics) => Words): Words | undefined {
  try {
    return word(loadDiagnostics());
  } catch (error) {
    channel('node-resolve:diagnostic-error').publish(error);
    return undefined;
  }
}

/** Words a failure with its fixes, or with its cause alone. */
export function describeFailure(
  resolver: Resolver,
  request: ResolveRequest,
  failure: Unresolved,
  withFixes: boolean = true
): diagnostics.Log {
  const describe = withFixes ? 'describeFailureWithFixes' : 'describeFailure';
  return (
    withDiagnostics((loaded) => loaded[describe](resolver, request, failure)) ?? {
      message: `Could not resolve import "${request.specifier}" in ${request.importer ?? 'an entry'}: ${failure.code}.`,
      pluginCode: failure.code
    }
  );
}
