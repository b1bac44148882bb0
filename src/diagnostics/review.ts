// Diagnostics about a bundle that was built.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isInside, toSlashes } from '../fs/paths.js';
import type { ResolvedImport, ResolveRequest } from '../resolver/outcome.js';
import { isBuiltin } from '../resolver/specifier.js';
import { findCaseMismatches } from './bundle/letter-case.js';
import {
  describeIgnoredManifest,
  describeJailBreak,
  describeUnmetPackage,
  diagnoseNodeCondition
} from './bundle/notices.js';
import { diagnoseBrowserBranches, diagnoseBuiltins, diagnoseScriptBundle } from './failures/builtins.js';
import { diagnosticOf } from './fixes/diagnostic.js';
import type { Diagnosis } from './fixes/fix.js';
import type { Log } from './fixes/text.js';
import type { Verifier } from './fixes/verifier.js';
import type { Failures } from './noted-failures.js';
import type { Observations } from './observations.js';

/** Those of which Rollup too says that they are for browsers. */
const SCRIPT_FORMATS = ['amd', 'iife', 'umd'];

/** The imports of built-ins that no option has asked for. */
function unchosenBuiltins(
  context: PluginContext,
  { settings }: Verifier,
  { builtinImports }: Observations
): ResolveRequest[] {
  if (!settings.warnOnShadowedPackage || settings.importConditions.has('node')) return [];
  const ids = new Set(context.getModuleIds());
  return [...builtinImports.values()].filter(
    ({ specifier, importer = '' }) => ids.has(specifier) && ids.has(importer)
  );
}

function logOf(verifier: Verifier, code: string, diagnosis: Diagnosis | undefined): Log[] {
  return diagnosis ? [diagnosticOf(verifier, code, diagnosis, `${diagnosis.cause}:`).log] : [];
}

/** Built-ins that were left external tell where a bundle runs, or that it will not. */
function reviewBuiltins(
  context: PluginContext,
  verifier: Verifier,
  observations: Observations,
  imports: readonly ResolvedImport[]
): Log[] {
  const { importConditions } = verifier.settings;
  const builtins = [...context.getModuleIds()].filter(isBuiltin);
  if (builtins.length === 0 || importConditions.has('node')) return [];
  const requests = unchosenBuiltins(context, verifier, observations);
  if (importConditions.has('browser'))
    return requests.length > 0
      ? logOf(verifier, 'BUILTIN_IN_BROWSER', diagnoseBuiltins(verifier, requests, false))
      : [];
  const forNode = diagnoseNodeCondition(verifier, imports, builtins);
  return [
    ...logOf(verifier, 'BROWSER_BRANCH_SKIPPED', diagnoseBrowserBranches(verifier, requests)),
    ...(forNode ? [forNode.log] : [])
  ];
}

export function reviewFormat(
  context: PluginContext,
  verifier: Verifier,
  observations: Observations,
  format: string
): Log[] {
  if (!SCRIPT_FORMATS.includes(format) || verifier.settings.importConditions.has('browser')) return [];
  const requests = unchosenBuiltins(context, verifier, observations);
  // `reviewBuiltins` has then said the same.
  if (requests.length === 0 || diagnoseBrowserBranches(verifier, requests)) return [];
  return logOf(verifier, 'BUILTIN_IN_BROWSER', diagnoseScriptBundle(verifier, requests, format));
}

export function reviewBundle(
  context: PluginContext,
  verifier: Verifier,
  failures: Failures,
  observations: Observations
): Log[] {
  const { resolver } = verifier;
  const isBundled = (id: string): boolean => Boolean(context.getModuleInfo(id));
  const bundled = (imports: Map<string, ResolvedImport>): ResolvedImport[] =>
    [...imports.values()].filter(({ outcome }) => isBundled(outcome.path + outcome.suffix));
  const ids = [...context.getModuleIds()];
  const logs = findCaseMismatches(resolver, bundled(observations.ownImports));

  logs.push(...reviewBuiltins(context, verifier, observations, bundled(observations.packageImports)));

  for (const manifest of observations.brokenManifests.values()) {
    if (ids.some((id) => isInside(path.normalize(id), manifest.directory.path)))
      logs.push(describeIgnoredManifest(manifest));
  }
  for (const { request, outcome } of [...failures.values()].flat()) {
    const { cause } = outcome;
    if (cause.reason === 'jail' && request.importer !== undefined && isBundled(cause.file.path)) {
      logs.push(describeJailBreak(resolver, cause.file.path));
    }
  }
  // Vite resolves most imports itself, so the bundle may hold a package that we never met.
  const isInBundle = (name: string): boolean =>
    ids.some((id) => toSlashes(id).includes(`/node_modules/${name}/`));
  for (const name of resolver.settings.packages?.keys() ?? []) {
    if (!observations.overridden.has(name) && !isInBundle(name))
      logs.push(describeUnmetPackage(resolver, name));
  }
  return logs;
}
