// Follows the keys that browser-rules.ts finds: upstream's if that works as it does there, else esbuild's and webpack's.
import {
  type BrowserMatch,
  isSeenByWebpack,
  bundlersKeyForFile,
  bundlersKeyForPackage,
  bundlersKeyForTarget,
  upstreamsKeyForFile,
  upstreamsKeyForSpecifier
} from './browser-rules.js';
import { loadPath } from './load-directory.js';
import { type Context, redirected } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import {
  cycle,
  type FoundFile,
  missingTarget,
  NOT_FOUND,
  withAbsentTarget,
  type StepOutcome,
  unresolved,
  type Unresolved
} from './outcome.js';
import { baseOf } from './policy.js';
import { isPath, isRelative, namesDirectory } from './specifier.js';

/** Resolves a specifier by its kind. */
export type Resolve = (context: Context, specifier: string, base: PathNode) => StepOutcome;

const EMPTY: StepOutcome = { kind: 'empty' };

function noteKey({ trace }: Context, { rule: { key, target } }: BrowserMatch): void {
  trace?.push({ step: 'key', field: 'browser', key, conditions: [], target });
}

function loadTargetFile(context: Context, { manifest, rule }: BrowserMatch, target: string): StepOutcome {
  const node = context.fs.join(manifest.directory, target);
  const file = loadPath(context, node, namesDirectory(target));
  return file?.node.kind === 'file' ? file : missingTarget(manifest, 'browser', rule.key, node);
}

function loadTarget(context: Context, match: BrowserMatch, base: PathNode, resolve: Resolve): StepOutcome {
  const { key, target } = match.rule;
  noteKey(context, match);
  if (target === false) return EMPTY;
  const next = redirected(context);
  if (next === undefined) return cycle(match.manifest, 'browser', key);
  return isRelative(target)
    ? loadTargetFile(next, match, target)
    : resolve(next, target, baseOf(context, target, base));
}

/** Upstream takes the target of a found file just as it stands. Undefined means that no file is there. */
function followVerbatim(context: Context, match: BrowserMatch, replaced: FoundFile): StepOutcome | undefined {
  const { target } = match.rule;
  const node = target && target[0] === '.' ? context.fs.join(match.manifest.directory, target) : undefined;
  if (target !== false && (node === undefined || context.fs.kindOf(node) !== 'file')) return undefined;
  noteKey(context, match);
  return node ? { ...replaced, node, asked: node, sharesBrowserMap: true } : EMPTY;
}

function followAsBundlers(
  context: Context,
  match: BrowserMatch,
  replaced: FoundFile | undefined,
  resolve: Resolve
): StepOutcome | undefined {
  const { manifest, rule } = match;
  if (rule.target !== false && !isRelative(rule.target) && (replaced?.field ?? replaced?.mapping)) {
    // In { "./main.js": "web.js" } esbuild reads the target as a file, but only if main.js is the entry. Otherwise
    // we follow webpack, which takes "web.js" for a package and looks that name up in the same map.
    const asFile = replaced?.field === undefined ? undefined : loadTargetFile(context, match, rule.target);
    const again = bundlersKeyForTarget(match);
    if (asFile?.kind === 'found' || again !== undefined) noteKey(context, match);
    if (asFile?.kind === 'found') return { ...asFile, owner: manifest };
    if (!isSeenByWebpack(context, manifest, replaced.node)) return undefined;
    if (again !== undefined) return followAsBundlers(context, again, undefined, resolve);
  }
  const result = loadTarget(context, match, manifest.directory, resolve);
  if (result.kind !== 'found' || !isRelative(rule.target as string)) return result;
  // A target is not mapped again, unless it is a folder whose index is a key.
  const next = result.node.parent === result.asked ? bundlersKeyForFile(context, result, true) : undefined;
  if (next === undefined) return replaced ? { ...replaced, node: result.node, asked: result.asked } : result;
  // Only webpack follows that, and it knows no map but the nearest manifest's.
  const isNearest = (replaced?.owner ?? context.layout.scopeOf(context.origin.directory)) === manifest;
  const deeper = redirected(context);
  if (deeper === undefined) return cycle(manifest, 'browser', rule.key);
  return isNearest
    ? followAsBundlers(deeper, next, result, resolve)
    : missingTarget(manifest, 'browser', rule.key, result.asked);
}

/** Upstream's answer stands against a correction whose target is missing, or is the shim that is asking. */
function ifCorrectionWorks(context: Context, corrected: StepOutcome | undefined): StepOutcome | undefined {
  if (corrected?.kind !== 'found') return corrected?.kind === 'unresolved' ? undefined : corrected;
  return corrected.node.path === context.importer ? undefined : corrected;
}

/** Upstream answers with the target, and its build fails on loading it. */
function withBrowserTarget(
  context: Context,
  failure: Unresolved,
  { manifest, rule }: BrowserMatch
): Unresolved {
  const target = rule.target as string;
  const file = context.fs.join(manifest.directory, target);
  return withAbsentTarget(failure, manifest, file, target[0] === '.' ? file.path : target);
}

/** Replaces a found file as the browser map of its own package says. */
export function mapFile(context: Context, result: StepOutcome, resolve: Resolve): StepOutcome {
  if (result.kind !== 'found' || result.owner?.packageMap === undefined) return result;
  const upstreams = context.failsUpstream ? undefined : upstreamsKeyForFile(context, result);
  const verbatim = upstreams && followVerbatim(context, upstreams, result);
  if (verbatim !== undefined) return verbatim;

  const worksUpstream = upstreams === undefined && !context.failsUpstream && result.node.kind === 'file';
  const bundlers = bundlersKeyForFile(context, result, worksUpstream);
  const corrected = bundlers && followAsBundlers(context, bundlers, result, resolve);
  result.sharesBrowserMap = worksUpstream;
  if (worksUpstream) return ifCorrectionWorks(context, corrected) ?? result;
  if (corrected === undefined ? result.node.kind === 'file' : corrected.kind !== 'unresolved')
    return corrected ?? result;
  const failure = (corrected ??
    unresolved(NOT_FOUND, { reason: 'no-file', file: result.node })) as Unresolved;
  return upstreams === undefined ? failure : withBrowserTarget(context, failure, upstreams);
}

/** Replaces a specifier as the importer's browser map says. Undefined means that it stays. */
export function mapSpecifier(
  context: Context,
  specifier: string,
  base: PathNode,
  resolve: Resolve
): StepOutcome | undefined {
  if (context.origin.packageMap === undefined && context.origin.inheritedMap === undefined) return undefined;
  const upstreams = upstreamsKeyForSpecifier(context, specifier, base);
  if (upstreams === undefined) {
    const bundlers = bundlersKeyForPackage(context, specifier);
    return bundlers && ifCorrectionWorks(context, followAsBundlers(context, bundlers, undefined, resolve));
  }
  const { key, target } = upstreams.rule;
  const result = loadTarget(context, upstreams, base, resolve);
  // A key that names a file must not keep out the package that it has only happened to match.
  if (result.kind === 'unresolved' && key !== specifier && !isPath(specifier)) return undefined;
  if (result.kind !== 'found' || !isRelative(target as string)) return result;

  // Upstream goes on as if the target had been imported.
  const next = upstreamsKeyForFile(context, result);
  if (next === undefined) return { ...result, sharesBrowserMap: true };
  const verbatim = followVerbatim(context, next, result);
  if (verbatim !== undefined) return verbatim;
  const without = { ...context, failsUpstream: true };
  const bundlers = bundlersKeyForPackage(context, specifier);
  const corrected =
    (bundlers && followAsBundlers(without, bundlers, undefined, resolve)) ??
    resolve(without, specifier, base);
  return corrected.kind === 'unresolved' ? withBrowserTarget(context, corrected, next) : corrected;
}
