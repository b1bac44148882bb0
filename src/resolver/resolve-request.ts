// Splits what was written into a specifier and a suffix, and tries the readings of it in order.
import { fileURLToPath } from 'node:url';
import { decodePath } from '../package/target.js';
import type { Context } from './context.js';
import { type FileOutcome, type Outcome, type StepOutcome, unresolved, type Unresolved } from './outcome.js';
import { admit, admitAbsentTarget } from './policy.js';
import { resolveSpecifier } from './resolve-specifier.js';
import { isPath, packageNameOf } from './specifier.js';

const MAX_FRAGMENT_GUESSES = 8;

const invalid = (detail: string): Outcome =>
  unresolved('ERR_INVALID_MODULE_SPECIFIER', { reason: 'invalid-specifier', detail });

function isProjectSpecifier({ layout, origin }: Context, specifier: string): boolean {
  if (isPath(specifier) || specifier[0] === '#') return true;
  return layout.scopeOf(origin.directory)?.json.name === packageNameOf(specifier);
}

function resolveWithSubstitutes(context: Context, specifier: string): StepOutcome {
  const result = resolveSpecifier(context, specifier);
  if (result.kind !== 'unresolved' || !context.origin.isTypeScript) return result;
  const substitutes = isProjectSpecifier(context, specifier) ? 'all' : 'listed';
  const substitute = resolveSpecifier({ ...context, substitutes }, specifier);
  return substitute.kind === 'unresolved' ? result : substitute;
}

function resolveWithSuffix(context: Context, specifier: string, suffix: string): Outcome {
  let result = resolveWithSubstitutes(context, specifier);
  if (result.kind === 'unresolved' && context.jail !== undefined) {
    // Finding the file that the jail hides lets `admit` name it.
    const hidden = resolveWithSubstitutes({ ...context, jail: undefined }, specifier);
    if (hidden.kind === 'found') result = hidden;
  }
  if (result.kind === 'found') return admit(context, result, suffix);
  if (result.kind === 'unresolved') return admitAbsentTarget(context, result, suffix);
  if (result.kind === 'builtin' || result.kind === 'external') result.id += suffix;
  return result;
}

function resolveFileUrl(context: Context, written: string): Outcome {
  let url: URL;
  let file: string;
  try {
    url = new URL(written);
    file = fileURLToPath(url);
  } catch (error) {
    return invalid((error as Error).message);
  }
  return resolveWithSuffix(context, file, url.search + url.hash);
}

const isAnswer = (outcome: Outcome): boolean =>
  outcome.kind !== 'unresolved' || outcome.cause.reason === 'jail' || outcome.cause.reason === 'not-a-module';

/** Upstream reads a target as a URL, which loses a fragment that the end of a pattern has carried into it. */
function losesFragment({ found: { mapping, node } }: FileOutcome, specifier: string): boolean {
  return mapping !== undefined && /[*/]$/.test(mapping.match.key) && specifier.endsWith(node.name);
}

function resolveWithoutFragment(context: Context, specifier: string, query: string): Outcome | undefined {
  let hash = specifier.lastIndexOf('#');
  for (let guess = 0; hash > 0 && guess < MAX_FRAGMENT_GUESSES; guess++) {
    // "dep/#/missing" is a missing file, not the folder "dep/" with a fragment.
    if (specifier[hash - 1] !== '/') {
      const shorter = specifier.slice(0, hash);
      const outcome = resolveWithSuffix(context, shorter, specifier.slice(hash) + query);
      if (outcome.kind === 'file' && losesFragment(outcome, shorter)) outcome.suffix = query;
      if (isAnswer(outcome)) return outcome;
    }
    hash = specifier.lastIndexOf('#', hash - 1);
  }
  return undefined;
}

/** To Node an `import` is a URL, so "./a%20b.js" is "a b.js". Maps have decoded their own subpaths. */
function resolveDecoded(
  context: Context,
  specifier: string,
  query: string,
  { cause }: Unresolved
): Outcome | undefined {
  const isUnmapped = cause.reason === 'no-file' || cause.reason === 'no-package';
  if (context.isRequire || !isUnmapped || !specifier.includes('%')) return undefined;
  const name = isPath(specifier) ? '' : packageNameOf(specifier);
  const rest = decodePath(specifier.slice(name.length).replace(/#.*/s, ''));
  if (rest === undefined) return undefined;
  const outcome = resolveWithSuffix(context, name + rest, (/#.*/s.exec(specifier)?.[0] ?? '') + query);
  return isAnswer(outcome) ? outcome : undefined;
}

export function resolveRequest(context: Context, written: string): Outcome {
  if (written.startsWith('file:')) return resolveFileUrl(context, written);
  const queryStart = written.indexOf('?');
  const specifier = queryStart < 0 ? written : written.slice(0, queryStart);
  const query = queryStart < 0 || queryStart === written.length - 1 ? '' : written.slice(queryStart);
  if (specifier === '') {
    return invalid('It names nothing');
  }

  // A file that has "#" or "%" in its path wins over the other readings.
  const outcome = resolveWithSuffix(context, specifier, query);
  if (outcome.kind !== 'unresolved' || isAnswer(outcome)) return outcome;
  return (
    resolveWithoutFragment(context, specifier, query) ??
    resolveDecoded(context, specifier, query, outcome) ??
    outcome
  );
}
