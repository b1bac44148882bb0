// Built-ins that were left external tell where a bundle runs, or that it will not.
import type { PluginContext } from 'rollup';
import type { ResolvedImport, ResolveRequest } from '../resolver/outcome.js';
import { isBuiltin } from '../resolver/specifier.js';
import { diagnoseNodeCondition } from './bundle/notices.js';
import { diagnoseBrowserBranches, diagnoseBuiltins, diagnoseScriptBundle } from './failures/builtins.js';
import { diagnosticOf } from './fixes/diagnostic.js';
import type { Diagnosis } from './fixes/fix.js';
import type { Log } from './fixes/text.js';
import type { Verifier } from './fixes/verifier.js';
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

export function reviewBuiltins(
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
