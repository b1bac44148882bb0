// Follows the keys that browser-rules.ts finds: upstream's if that works as it does there, else the peers'.
import {
  type BrowserMatch,
  isSeenByWebpack,
  peersKeyForFile,
  peersKeyForPackage,
  peersKeyForTarget,
  upstreamsKeyForFile,
  upstreamsKeyForSpecifier
} from './browser-rules.js';
import { loadPath } from '../algorithm/load-directory.js';
import type { Lookup } from '../context.js';
import {
  cycle,
  type Found,
  missingTarget,
  type Node,
  NOT_FOUND,
  promising,
  type Result,
  unresolved,
  type Unresolved
} from '../outcome.js';
import { baseOf } from '../features/policy.js';
import { isPath, isRelative, namesDirectory } from '../specifier.js';

/** Resolves a specifier by its kind. */
export type Resolve = (lookup: Lookup, specifier: string, base: Node) => Result;

const EMPTY: Result = { kind: 'empty' };

function noteKey({ trace }: Lookup, { rule: { key, target } }: BrowserMatch): void {
  trace?.push({ step: 'key', field: 'browser', key, conditions: [], target });
}

function loadTargetFile(lookup: Lookup, { manifest, rule }: BrowserMatch, target: string): Result {
  const node = lookup.fs.join(manifest.directory, target);
  const file = loadPath(lookup, node, namesDirectory(target));
  return file?.node.kind === 'file' ? file : missingTarget(manifest, 'browser', rule.key, node);
}

function loadTarget(lookup: Lookup, match: BrowserMatch, base: Node, resolve: Resolve): Result {
  const { key, target } = match.rule;
  noteKey(lookup, match);
  if (target === false) return EMPTY;
  if (lookup.isCircling()) return cycle(match.manifest, 'browser', key);
  const { suspect } = lookup;
  const result = isRelative(target)
    ? loadTargetFile(lookup, match, target)
    : resolve(lookup, target, baseOf(lookup, target, base));
  lookup.suspect = suspect;
  return result;
}

/** Upstream takes the target of a found file just as it stands. Undefined means that no file is there. */
function followVerbatim(lookup: Lookup, match: BrowserMatch, replaced: Found): Result | undefined {
  const { target } = match.rule;
  const node = target && target[0] === '.' ? lookup.fs.join(match.manifest.directory, target) : undefined;
  if (target !== false && (node === undefined || lookup.fs.kindOf(node) !== 'file')) return undefined;
  noteKey(lookup, match);
  return node ? { ...replaced, node, asked: node, carriesMap: true } : EMPTY;
}

function followAsPeers(
  lookup: Lookup,
  match: BrowserMatch,
  replaced: Found | undefined,
  resolve: Resolve
): Result | undefined {
  const { manifest, rule } = match;
  if (rule.target !== false && !isRelative(rule.target) && (replaced?.field ?? replaced?.mapping)) {
    // Only for an entry does esbuild read a target without "./" as a file. Else webpack has the say, and maps it again.
    const asFile = replaced?.field === undefined ? undefined : loadTargetFile(lookup, match, rule.target);
    const again = peersKeyForTarget(lookup, match);
    if (asFile?.kind === 'found' || again !== undefined) noteKey(lookup, match);
    if (asFile?.kind === 'found') return { ...asFile, owner: manifest };
    if (!isSeenByWebpack(lookup, manifest, replaced.node)) return undefined;
    if (again !== undefined) return followAsPeers(lookup, again, undefined, resolve);
  }
  const result = loadTarget(lookup, match, manifest.directory, resolve);
  if (result.kind !== 'found' || !isRelative(rule.target as string)) return result;
  // A target is not mapped again, unless it is a folder whose index is a key.
  const next = result.node.parent === result.asked ? peersKeyForFile(lookup, result, true) : undefined;
  if (next === undefined) return replaced ? { ...replaced, node: result.node, asked: result.asked } : result;
  // Only webpack follows that, and it knows no map but the nearest manifest's.
  const isNearest = (replaced?.owner ?? lookup.layout.scopeOf(lookup.origin.directory)) === manifest;
  return isNearest
    ? followAsPeers(lookup, next, result, resolve)
    : missingTarget(manifest, 'browser', rule.key, result.asked);
}

/** Upstream's answer stands against a correction whose target is missing, or is the shim that is asking. */
function unlessWorse(lookup: Lookup, corrected: Result | undefined): Result | undefined {
  if (corrected?.kind !== 'found') return corrected?.kind === 'unresolved' ? undefined : corrected;
  lookup.isPersonal = true;
  return corrected.node.path === lookup.importer ? undefined : corrected;
}

/** Upstream answers with the target, and its build fails on loading it. */
function promiseTarget(lookup: Lookup, failure: Unresolved, { manifest, rule }: BrowserMatch): Unresolved {
  const target = rule.target as string;
  const file = lookup.fs.join(manifest.directory, target);
  return promising(failure, manifest, file, target[0] === '.' ? file.path : target);
}

/** Replaces a found file as the browser map of its own package says. */
export function mapFile(lookup: Lookup, result: Result, resolve: Resolve): Result {
  if (result.kind !== 'found' || lookup.layout.packageMapOf(result.owner) === undefined) return result;
  const upstreams = lookup.failsUpstream ? undefined : upstreamsKeyForFile(lookup, result);
  const verbatim = upstreams && followVerbatim(lookup, upstreams, result);
  if (verbatim !== undefined) return verbatim;

  const worksUpstream = upstreams === undefined && !lookup.failsUpstream && result.node.kind === 'file';
  const peers = peersKeyForFile(lookup, result, worksUpstream);
  const corrected = peers && followAsPeers(lookup, peers, result, resolve);
  result.carriesMap = worksUpstream;
  if (worksUpstream) return unlessWorse(lookup, corrected) ?? result;
  if (corrected === undefined ? result.node.kind === 'file' : corrected.kind !== 'unresolved')
    return corrected ?? result;
  const failure = (corrected ??
    unresolved(NOT_FOUND, { reason: 'no-file', file: result.node })) as Unresolved;
  return upstreams === undefined ? failure : promiseTarget(lookup, failure, upstreams);
}

/** Replaces a specifier as the importer's browser map says. Undefined means that it stays. */
export function mapSpecifier(
  lookup: Lookup,
  specifier: string,
  base: Node,
  resolve: Resolve
): Result | undefined {
  if (lookup.origin.packageMap === undefined && lookup.origin.carriedMap === undefined) return undefined;
  const upstreams = upstreamsKeyForSpecifier(lookup, specifier, base);
  if (upstreams === undefined) {
    const peers = peersKeyForPackage(lookup, specifier);
    return peers && unlessWorse(lookup, followAsPeers(lookup, peers, undefined, resolve));
  }
  const { key, target } = upstreams.rule;
  const result = loadTarget(lookup, upstreams, base, resolve);
  // A key that names a file must not keep out the package that it has only happened to match.
  if (result.kind === 'unresolved' && key !== specifier && !isPath(specifier)) return undefined;
  if (result.kind !== 'found' || !isRelative(target as string)) return result;

  // Upstream goes on as if the target had been imported.
  const next = upstreamsKeyForFile(lookup, result);
  if (next === undefined) return { ...result, carriesMap: true };
  const verbatim = followVerbatim(lookup, next, result);
  if (verbatim !== undefined) return verbatim;
  lookup.failsUpstream = true;
  const peers = peersKeyForPackage(lookup, specifier);
  const corrected =
    (peers && followAsPeers(lookup, peers, undefined, resolve)) ?? resolve(lookup, specifier, base);
  lookup.failsUpstream = false;
  return corrected.kind === 'unresolved' ? promiseTarget(lookup, corrected, next) : corrected;
}
