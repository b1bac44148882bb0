import { MAX_CONDITION_DEPTH } from '../package/target.js';
import type { MapCause } from '../resolver/outcome.js';
import type { Question, Resolver } from '../resolver/resolver.js';
import { suggestSubpaths } from './hidden-subpath.js';
import { leavesOf } from './map-leaves.js';
import { list, optionLine, quote } from './text.js';

const MAX_ALTERNATIVES = 3;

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

function suggestConditions({ settings }: Resolver, { isRequire }: Question, { match }: MapCause): string[] {
  const active = isRequire ? settings.requireConditions : settings.importConditions;
  const leaves = leavesOf(match?.value);
  const offered = [...new Set(leaves.flatMap(({ conditions }) => conditions))];
  const choices = leaves
    .map(({ conditions }) => [...new Set(conditions)].filter((condition) => !active.has(condition)))
    // Declarations are no use in a bundle.
    .filter((missing) => missing.length > 0 && !missing.some((condition) => condition.startsWith('types')))
    .sort((a, b) => a.length - b.length)
    .map((missing) => optionLine('exportConditions', missing));
  const cure = [...new Set(choices)].slice(0, MAX_ALTERNATIVES).join(' or ');
  return [
    `On offer: ${list(offered) || 'none'}. Active: ${list([...active])}.`,
    cure ? `Add ${cure}.` : 'It offers no code to bundle.'
  ];
}

export function cureMapFailure(resolver: Resolver, question: Question, cause: MapCause): string[] {
  switch (cause.problem) {
    case 'no-key':
    case 'blocked':
      return suggestSubpaths(resolver, question, cause);
    case 'no-condition':
      return suggestConditions(resolver, question, cause);
    case 'invalid-target':
      return ['A target starts with "./" and has no ".", ".." or "node_modules" segment.'];
    case 'invalid-subpath':
      return ['Write it without ".", ".." or "node_modules" segments, encoded slashes or a final slash.'];
    case 'package-not-found':
      return ['Install that package, or start the target with "./" if it is a file.'];
    default:
      return ['The manifest needs correcting.'];
  }
}
