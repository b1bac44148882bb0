// An `exports` or `imports` key none of whose conditions is active.
import type { PackageOverride } from '../../../types/api.cjs';
import { toList } from '../../options/preferences.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { type Fix, type Diagnosis, option } from '../fixes/fix.js';
import { leavesOf } from '../../package/map-leaves.js';
import { isSubpathKey } from './nested-subpaths.js';
import { list } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const MAX_TRIED = 24;

const isFormat = (condition: string): condition is 'import' | 'require' =>
  condition === 'import' || condition === 'require';

/** The ways to turn these conditions on: for all packages, and for this one alone. */
function fixesFor(verifier: Verifier, { manifest }: MapCause, missing: readonly string[]): Fix[] {
  const name = verifier.nameOf(manifest);
  const [as, added] = [missing.find(isFormat), missing.filter((condition) => !isFormat(condition))];
  const shared = toList(verifier.settings.options.exportConditions);
  const own = manifest.preferences?.override.exportConditions ?? shared;
  const override: PackageOverride = {
    ...(added.length > 0 && { exportConditions: [...own, ...added] }),
    ...(as && { as })
  };
  // Turned on for all, `import` or `require` would give every other package the wrong format.
  const forAll =
    (as === undefined || name === undefined) && option('exportConditions', [...shared, ...missing]);
  return [forAll, name !== undefined && option('packages', { [name]: override })].filter(
    (fix) => fix !== false
  );
}

export function diagnoseConditions(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MapCause
): Omit<Diagnosis, 'cause'> {
  const preferences = cause.manifest.preferences ?? verifier.settings;
  const active = request.isRequire ? preferences.requireConditions : preferences.importConditions;
  const likeliest = [
    'import',
    'require',
    ...(preferences.browser ? ['worker', 'development', 'node'] : ['node', 'browser', 'development'])
  ];
  const cost = (missing: readonly string[]): number =>
    missing.reduce(
      (sum, condition) => sum + (likeliest.includes(condition) ? likeliest.indexOf(condition) + 1 : 100),
      0
    );
  const choices = leavesOf(cause.match?.value)
    .map(({ conditions }) => [...new Set(conditions)].filter((condition) => !active.has(condition)))
    // Declarations are no use in a bundle.
    .filter(
      (missing) =>
        missing.length > 0 &&
        !missing.some((condition) => condition.startsWith('types') || isSubpathKey(condition))
    )
    .sort((a, b) => cost(a) - cost(b))
    .slice(0, MAX_TRIED)
    .filter((missing) => verifier.firstVerified(request, fixesFor(verifier, cause, missing)).length > 0);
  const offered = [...new Set(choices.flat())];
  const notes = [offered.length > 0 ? `On offer: ${list(offered)}.` : 'No other condition leads to code.'];
  return {
    notes,
    fixes: choices[0] ? verifier.verified(request, fixesFor(verifier, cause, choices[0])) : []
  };
}
