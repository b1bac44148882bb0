import { MAX_CONDITION_DEPTH } from '../../package/target.js';
import type { MapCause, Question } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { diagnoseConditions } from './conditions.js';
import { type Diagnosis, option } from '../fix.js';
import { suggestSubpaths } from './hidden-subpath.js';
import { quote } from '../text.js';
import type { Trial } from '../verifier.js';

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
function cureByDot(
  trial: Trial,
  question: Question,
  { manifest, field, match, target }: MapCause
): Diagnosis['cures'] {
  const name = trial.nameOf(manifest);
  if (name === undefined || match === undefined || match.value !== target) return [];
  return trial.proven(question, [
    option('packages', { [name]: { manifest: { [field]: { [match.key]: `./${String(target)}` } } } })
  ]);
}

function cureMapFailure(trial: Trial, question: Question, cause: MapCause): Omit<Diagnosis, 'cause'> {
  switch (cause.problem) {
    case 'no-key':
    case 'blocked':
      return suggestSubpaths(trial, question, cause);
    case 'no-condition':
      return diagnoseConditions(trial, question, cause);
    case 'invalid-target':
      return {
        notes: ['A target starts with "./" and has no ".", ".." or "node_modules" segment.'],
        cures: cureByDot(trial, question, cause)
      };
    case 'invalid-subpath':
      return {
        notes: ['A subpath has no ".", ".." or "node_modules" segment, no encoded slash and no final slash.'],
        cures: []
      };
    case 'package-not-found': {
      const target = String(cause.target);
      const isFile =
        trial.layout.fs.kindOf(trial.layout.fs.join(trial.nodeAt(cause.manifest.directory), target)) ===
        'file';
      if (isFile)
        return {
          notes: ['A target that is a file starts with "./".'],
          cures: cureByDot(trial, question, cause)
        };
      return { cures: [{ kind: 'install', name: packageNameOf(target) }] };
    }
    default:
      return { cures: [] };
  }
}

export function diagnoseMapFailure(trial: Trial, question: Question, cause: MapCause): Diagnosis {
  return { cause: describeMapFailure(cause), ...cureMapFailure(trial, question, cause) };
}
