import { MAX_CONDITION_DEPTH } from '../../package/target.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { diagnoseConditions } from './conditions.js';
import { toList } from '../../options/preferences.js';
import { platformFix } from '../fixes/branches.js';
import { type Diagnosis, type Fix, option } from '../fixes/fix.js';
import { diagnoseHiddenImports } from './hidden-imports.js';
import { suggestSubpaths } from './hidden-subpath.js';
import { diagnoseNestedSubpaths } from './nested-subpaths.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

export function describeMapFailure({
  problem,
  manifest,
  field,
  subpath,
  match,
  target,
  conditions = []
}: MapCause): string {
  const map = `the "${field}" of ${manifest.path}`;
  const key = quote(match?.key);
  switch (problem) {
    case 'no-key':
      return field === 'exports'
        ? `${quote(subpath)} is not exported by ${manifest.path}`
        : `${quote(subpath)} is not defined in ${map}`;
    case 'blocked':
      if (conditions.length > 0)
        return `${key} in ${map} is \`null\` under the condition ${conditions.map(quote).join(' > ')}`;
      return `${quote(subpath)} is hidden by the key ${key} in ${map}`;
    case 'no-condition':
      return `no condition of ${key} in ${map} is active`;
    case 'invalid-target':
      return `${key} in ${map} has the invalid target ${quote(target)}`;
    case 'invalid-subpath':
      return `${quote(subpath)} is not a valid subpath for ${map}`;
    case 'mixed-keys':
      return `${map} mixes subpaths, which start with ".", and conditions`;
    case 'too-deep':
      return `${key} in ${map} nests deeper than the limit of ${MAX_CONDITION_DEPTH} levels`;
    case 'package-not-found':
      return `${key} in ${map} leads to ${quote(target)}, which was not found`;
  }
}

/** The value of a key with each target replaced, under whatever conditions. */
function mapTargets(value: unknown, change: (target: string) => string): unknown {
  return JSON.parse(JSON.stringify(value), (_key, item: unknown) =>
    typeof item === 'string' ? change(item) : item
  );
}

/** For targets that only lack their "./". In `imports`, the others may name packages. */
function fixByDot(
  verifier: Verifier,
  request: ResolveRequest,
  { manifest, field, match, target }: MapCause
): Fix[] {
  const name = verifier.nameOf(manifest);
  if (name === undefined || match === undefined) return [];
  const lacksDot = (other: string): boolean =>
    field === 'exports' ? !other.startsWith('./') : other === target;
  const mended = mapTargets(match.value, (other) =>
    lacksDot(other) ? `./${other.replace(/^\//, '')}` : other
  );
  return verifier.verified(request, [
    option('packages', { [name]: { manifest: { [field]: { [match.key]: mended } } } })
  ]);
}

/** A package says by `null` that a subpath is not for this platform, as msw does of "msw/node" in a browser. */
function fixBlockedCondition(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MapCause
): Omit<Diagnosis, 'cause'> {
  const { conditions = [] } = cause;
  const given = toList(verifier.settings.options.exportConditions);
  if (conditions.includes('browser') || conditions.includes('node')) {
    const [here, other] = conditions.includes('browser')
      ? (['in a browser', 'node'] as const)
      : (['on Node', 'browser'] as const);
    return {
      notes: [
        `The package does not offer it to code that runs ${here}. If the bundle does run there, drop the import.`
      ],
      fixes: verifier.verified(request, [platformFix(verifier, other)])
    };
  }
  const others = given.filter((condition) => !conditions.includes(condition));
  const fixes = verifier.verified(request, [
    others.length < given.length && option('exportConditions', others)
  ]);
  return fixes.length > 0 ? { fixes } : diagnoseConditions(verifier, request, cause);
}

function fixMapFailure(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MapCause
): Omit<Diagnosis, 'cause'> {
  switch (cause.problem) {
    case 'no-key':
    case 'blocked':
      if (cause.conditions?.length) return fixBlockedCondition(verifier, request, cause);
      return (
        (cause.problem === 'no-key' && diagnoseHiddenImports(verifier, request, cause)) ||
        suggestSubpaths(verifier, request, cause)
      );
    case 'no-condition':
      return diagnoseConditions(verifier, request, cause);
    case 'invalid-target':
      return {
        notes: ['A target starts with "./" and has no ".", ".." or "node_modules" segment.'],
        fixes: fixByDot(verifier, request, cause)
      };
    case 'invalid-subpath':
      return {
        notes: ['A subpath has no ".", ".." or "node_modules" segment, no encoded slash and no final slash.'],
        fixes: []
      };
    case 'package-not-found': {
      const target = String(cause.target);
      const isFile =
        verifier.layout.fs.kindOf(
          verifier.layout.fs.join(verifier.nodeAt(cause.manifest.directory), target)
        ) === 'file';
      if (isFile)
        return {
          notes: ['A target that is a file starts with "./".'],
          fixes: fixByDot(verifier, request, cause)
        };
      return { fixes: [{ kind: 'install', names: [packageNameOf(target)] }] };
    }
    default:
      return { fixes: [] };
  }
}

export function diagnoseMapFailure(verifier: Verifier, request: ResolveRequest, cause: MapCause): Diagnosis {
  const nested = ['no-key', 'no-condition', 'mixed-keys'].includes(cause.problem)
    ? diagnoseNestedSubpaths(verifier, request, cause)
    : undefined;
  return { cause: describeMapFailure(cause), ...(nested ?? fixMapFailure(verifier, request, cause)) };
}
