// Diagnostics about a bundle that was built.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isInside, isInstalled, toSlashes } from '../fs/paths.js';
import type { ResolvedImport, ResolveRequest } from '../resolver/outcome.js';
import { isBuiltin } from '../resolver/specifier.js';
import { describeUnflaggedPackage } from './bundle/barrels.js';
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
import { isScriptFormat } from './formats.js';
import type { Failures } from './noted-failures.js';
import type { Observations } from './observations.js';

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

const bundledOf = (context: PluginContext, imports: Map<string, ResolvedImport>): ResolvedImport[] =>
  [...imports.values()].filter(({ outcome }) => context.getModuleInfo(outcome.path + outcome.suffix));

/** For a build that does not say where it runs: what its built-ins and its formats tell. One log at most. */
export function reviewPlatform(
  context: PluginContext,
  verifier: Verifier,
  observations: Observations,
  formats: readonly string[]
): Log[] {
  const { importConditions } = verifier.settings;
  const builtins = [...context.getModuleIds()].filter(isBuiltin);
  if (builtins.length === 0 || importConditions.has('node') || importConditions.has('browser')) return [];
  const requests = unchosenBuiltins(context, verifier, observations);
  const script = formats.find(isScriptFormat);
  if (script !== undefined) {
    const code = diagnoseBrowserBranches(verifier, requests)
      ? 'BROWSER_BRANCH_SKIPPED'
      : 'BUILTIN_IN_BROWSER';
    return requests.length > 0 ? logOf(verifier, code, diagnoseScriptBundle(verifier, requests, script)) : [];
  }
  const forNode = diagnoseNodeCondition(verifier, bundledOf(context, observations.packageImports), builtins);
  if (forNode !== undefined) return [forNode.log];
  // Whoever imports a built-in in their own code is writing for Node.
  const isForNode =
    verifier.circumstances.platform === 'node' ||
    requests.some(({ importer = '' }) => path.isAbsolute(importer) && !isInstalled(importer));
  const forBrowser = isForNode ? undefined : diagnoseBrowserBranches(verifier, requests);
  return forBrowser ? [diagnosticOf(verifier, 'BROWSER_BRANCH_SKIPPED', forBrowser).log] : [];
}

export function reviewBundle(
  context: PluginContext,
  verifier: Verifier,
  failures: Failures,
  observations: Observations
): Log[] {
  const { resolver } = verifier;
  const isBundled = (id: string): boolean => Boolean(context.getModuleInfo(id));
  const ids = [...context.getModuleIds()];
  const logs = findCaseMismatches(resolver, bundledOf(context, observations.ownImports));

  const builtins = resolver.settings.importConditions.has('browser')
    ? unchosenBuiltins(context, verifier, observations)
    : [];
  if (builtins.length > 0)
    logs.push(...logOf(verifier, 'BUILTIN_IN_BROWSER', diagnoseBuiltins(verifier, builtins, false)));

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
  const unflagged = new Set<string>();
  for (const id of resolver.settings.packages ? ids : []) {
    const folder = context.getModuleInfo(id)?.moduleSideEffects
      ? resolver.layout.nodeOfId(id)?.parent
      : undefined;
    const manifest = folder && resolver.layout.packageOf(folder);
    if (manifest?.rules?.override.lazyBarrels && manifest.json.sideEffects === undefined)
      unflagged.add(manifest.rules.name);
  }
  logs.push(...[...unflagged].map(describeUnflaggedPackage));
  return logs;
}
