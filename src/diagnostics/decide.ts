// Runs the table of rules over the facts of a build.
import type { Facts, Moment, Rule } from './facts/facts.js';
import type { Finding } from './fixes/finding.js';
import { type Runtime, Verifier } from './fixes/verifier.js';
import { decidePlatform } from './platform.js';
import { findAbsentOptionalPeers } from './rules/absent-optional-peers.js';
import { findBundledByMistake } from './rules/bundled-by-mistake.js';
import { findBuiltinsInBrowser, findUnstatedPlatform } from './rules/builtins-left-in.js';
import { findCaseMismatches } from './rules/case-mismatches.js';
import { findChangedExternals } from './rules/changed-externals.js';
import { findDuplicatePackages } from './rules/duplicate-packages.js';
import { findFailedImports, findForbiddenImports } from './rules/failed-imports.js';
import { findIgnoredConfigs, findIgnoredManifests } from './rules/ignored-files.js';
import { findIgnoredOptions } from './rules/ignored-options.js';
import { findJailBreaks } from './rules/jail-breaks.js';
import { findJsonWithoutPlugin } from './rules/json-without-plugin.js';
import { findMissingExport } from './rules/missing-export.js';
import { findNativeAddon } from './rules/native-addon.js';
import { findNodeGlobals } from './rules/node-globals.js';
import { findUnusedOverrides } from './rules/unused-overrides.js';
import { guarded } from './fixes/guarded.js';

/** An enforced rule is one that the user has asked for. It runs even if advice is off, and may fail the build. */
const RULES: readonly (readonly [rule: Rule, when: readonly Moment['when'][], isEnforced?: 'enforced'])[] = [
  [findIgnoredOptions, ['start']],
  [findFailedImports, ['warning', 'error', 'end', 'output']],
  [findAbsentOptionalPeers, ['error', 'end']],
  [findMissingExport, ['error']],
  [findNativeAddon, ['error']],
  [findJsonWithoutPlugin, ['error']],
  [findIgnoredConfigs, ['error', 'end']],
  [findCaseMismatches, ['end']],
  [findBuiltinsInBrowser, ['end']],
  [findIgnoredManifests, ['end']],
  [findUnusedOverrides, ['end']],
  [findUnstatedPlatform, ['output']],
  [findNodeGlobals, ['output']],
  [findBundledByMistake, ['output']],
  [findChangedExternals, ['output']],
  [findJailBreaks, ['end'], 'enforced'],
  [findForbiddenImports, ['end'], 'enforced'],
  [findDuplicatePackages, ['end', 'output'], 'enforced']
];

function verifierFor({ host, notes, observations, resolver, when }: Facts, runtime?: Runtime): Verifier {
  const key = JSON.stringify([when, runtime]);
  const verifier =
    notes.verifiers.get(key) ??
    new Verifier(resolver, { host, runtime, packageImports: observations.packageImports });
  notes.verifiers.set(key, verifier);
  return verifier;
}

export function decide(facts: Facts): Finding[] {
  const { host, problem, when } = facts;
  const takesAdvice = host.diagnostics === 'logs' || (host.diagnostics === 'inside' && problem !== undefined);
  const verifier = verifierFor(
    facts,
    guarded(() => decidePlatform(facts, verifierFor(facts)))
  );
  return RULES.flatMap(([rule, moments, isEnforced]) => {
    if (!moments.includes(when)) return [];
    if (isEnforced) return rule(facts, verifier);
    return (takesAdvice && guarded(() => rule(facts, verifier))) || [];
  });
}
