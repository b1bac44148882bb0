// The bundle imports Node built-ins, which no option has asked for.
import { toList } from '../../options/preferences.js';
import type { Manifest } from '../../package/manifest.js';
import { isBuiltin } from '../../resolver/specifier.js';
import { type Facts, type Rule, unchosenBuiltins } from '../facts/facts.js';
import { describeImporters } from '../failures/builtins.js';
import {
  ASKS_FOR_PLATFORM,
  describeSkippedBranch,
  findSkippedBranch,
  platformFix
} from '../fixes/branches.js';
import type { Finding } from '../fixes/finding.js';
import { option } from '../fixes/fix.js';
import { list, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const listOf = (names: unknown[]): string => list([...new Set(names.map(quote))].sort());

function findSkippedNodeBranches(
  { graph, observations }: Facts,
  verifier: Verifier,
  builtins: string[]
): Finding | undefined {
  const conditions = option('exportConditions', [
    ...toList(verifier.settings.options.exportConditions),
    'node'
  ]);
  const skipped = observations.imported.filter(({ outcome, request }) => {
    const mayDiffer = outcome.found.mapping?.skippedNode && graph.has(outcome.path + outcome.suffix);
    const other = mayDiffer ? verifier.outcomeAfter(request, conditions) : outcome;
    return other?.kind === 'builtin' || (other?.kind === 'file' && other.path !== outcome.path);
  });
  if (skipped.length === 0) return undefined;
  const manifests = skipped.map(({ outcome }) => outcome.found.mapping?.manifest as Manifest);
  const requests = skipped.map(({ request }) => request);
  const forNode = [platformFix(verifier, 'node') ?? [], conditions]
    .flat()
    .map((fix) => verifier.withPlugins(requests, fix));
  return verifier.finding('NODE_CONDITION_SKIPPED', {
    cause: `The bundle imports Node built-ins (${list(builtins.sort())}), so it may be for Node, but the "node" branch of these packages was passed over: ${listOf(manifests.map((manifest) => verifier.nameOf(manifest) ?? manifest.directory.name))}`,
    fixes: [...forNode, platformFix(verifier, 'browser') ?? []].flat()
  });
}

function findPlatformToState(facts: Facts, verifier: Verifier, builtins: string[]): Finding | undefined {
  const { platform, format } = verifier.circumstances.runtime ?? {};
  const requests = unchosenBuiltins(facts);
  const skipped = requests.flatMap((request) => {
    const branch = findSkippedBranch(verifier, request, ['browser']);
    return branch ? { ...branch, request } : [];
  });
  const [first] = skipped;
  if (platform === 'browser') {
    if (requests.length === 0) return undefined;
    return verifier.finding(first ? 'BROWSER_BRANCH_SKIPPED' : 'BUILTIN_IN_BROWSER', {
      cause: `The format '${format}' is for browsers, but the bundle imports Node built-ins`,
      opensList: true,
      notes: [
        ...describeImporters(verifier, requests),
        ...(first ? [`${describeSkippedBranch(verifier, first)}.`] : [])
      ],
      fixes: [first?.fix ?? platformFix(verifier, 'browser') ?? []].flat()
    });
  }
  const forNode = findSkippedNodeBranches(facts, verifier, builtins);
  if (first === undefined || (forNode && platform === 'node')) return forNode;
  return verifier.finding('BROWSER_BRANCH_SKIPPED', {
    cause: `The bundle imports Node built-ins (${listOf(skipped.map(({ request }) => request.specifier))}) through ${listOf(skipped.map(({ manifest }) => verifier.nameOf(manifest)))}, whose "browser" branch was passed over, and no option says where it runs`,
    fixes: [platformFix(verifier, 'node') ?? [], first.fix].flat()
  });
}

/** For a build whose options do not say where it runs. A failure or an earlier output may have asked already. */
export const find: Rule = (facts, verifier) => {
  const builtins = facts.graph.modules.map(({ id }) => id).filter(isBuiltin);
  const finding = builtins.length > 0 ? findPlatformToState(facts, verifier, builtins) : undefined;
  return finding ? [{ ...finding, key: ASKS_FOR_PLATFORM }] : [];
};
