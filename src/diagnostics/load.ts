import type { ResolveRequest, Unresolved } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import type { Log } from './fixes/text.js';
import type * as diagnostics from './index.js';
import { guarded } from './sink.js';

export const loadDiagnostics = (): typeof diagnostics => require('./diagnostics.cjs');

/** Words a failure with its fixes, or with its cause alone. Unlike advice, this must give something. */
export function describeFailure(
  resolver: Resolver,
  request: ResolveRequest,
  failure: Unresolved,
  withFixes: boolean = true
): Log {
  return (
    guarded(() => loadDiagnostics().describeFailure(resolver, request, failure, withFixes)) ?? {
      message: `Could not resolve import "${request.specifier}" in ${request.importer ?? 'an entry'}: ${failure.code}.`,
      pluginCode: failure.code
    }
  );
}
