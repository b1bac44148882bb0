// The findings for failed imports.
import { NOT_FOUND } from '../../resolver/outcome.js';
import { isBuiltin, isPath } from '../../resolver/specifier.js';
import type { Failure } from './notes.js';
import { diagnoseBuiltins } from '../failures/builtins.js';
import { diagnoseFailure } from '../failures/failure.js';
import type { Finding } from '../fixes/finding.js';
import type { Verifier } from '../fixes/verifier.js';

const isRefusedBuiltin = ({ outcome, request }: Failure): boolean =>
  outcome.cause.reason !== 'map' && isBuiltin(request.specifier);

/** Working one out is the costly part, and the importers of one package fail alike. */
function findingFor(verifier: Verifier, { request, outcome }: Failure): Finding {
  const { specifier, importer, isRequire } = request;
  const { directory, tsconfigScope } = verifier.resolver.originOf(importer);
  const home = isPath(specifier) ? directory : verifier.layout.scopeOf(directory);
  const key = [specifier, isRequire, home?.path, tsconfigScope?.config, outcome.cause.reason].join('\0');
  const finding = verifier.findings.get(key) ?? diagnoseFailure(verifier, request, outcome);
  verifier.findings.set(key, finding);
  return finding;
}

export function findingsFor(verifier: Verifier, failures: readonly Failure[]): Finding[] {
  const builtins = failures.filter(isRefusedBuiltin);
  const findings = failures
    .filter((failure) => !isRefusedBuiltin(failure))
    .map((failure) => findingFor(verifier, failure));
  const [first] = builtins;
  if (first === undefined) return findings;
  // One `fallback` mends all built-ins.
  const requests = builtins.map(({ request }) => request);
  const finding = requests.every(({ specifier }) => specifier === first.request.specifier)
    ? findingFor(verifier, first)
    : verifier.finding(NOT_FOUND, { ...diagnoseBuiltins(verifier, requests, true), opensList: true });
  return [...findings, { ...finding, key: { failed: 'built-ins' } }];
}
