import { MAX_CONDITION_DEPTH } from '../../package/target.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { diagnoseConditions } from './conditions.js';
import { type Diagnosis, option } from '../fix.js';
import { suggestSubpaths } from './hidden-subpath.js';
import { quote } from '../text.js';
import type { Verifier } from '../verifier.js';

export function describeMapFailure({ problem, manifest, field, subpath, match, target }: MapCause): string {
  const map = `the "${field}" of ${manifest.path}`;
  const key = quote(match?.key);
  switch (problem) {
    case 'no-key':
      return field === 'exports'
        ? `${quote(subpath)} is not exported by ${manifest.path}`
        : `${quote(subpath)} is not defined in ${map}`;
    case 'blocked':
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

/** For a target that only lacks its "./". */
function fixByDot(
  verifier: Verifier,
  request: ResolveRequest,
  { manifest, field, match, target }: MapCause
): Diagnosis['fixes'] {
  const name = verifier.nameOf(manifest);
  if (name === undefined || match === undefined || match.value !== target) return [];
  return verifier.verified(request, [
    option('packages', { [name]: { manifest: { [field]: { [match.key]: `./${String(target)}` } } } })
  ]);
}

function fixMapFailure(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MapCause
): Omit<Diagnosis, 'cause'> {
  switch (cause.problem) {
    case 'no-key':
    case 'blocked':
      return suggestSubpaths(verifier, request, cause);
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
      return { fixes: [{ kind: 'install', name: packageNameOf(target) }] };
    }
    default:
      return { fixes: [] };
  }
}

export function diagnoseMapFailure(verifier: Verifier, request: ResolveRequest, cause: MapCause): Diagnosis {
  return { cause: describeMapFailure(cause), ...fixMapFailure(verifier, request, cause) };
}
