// Built-ins that were left external tell where a bundle runs, or that it will not.
import type { PluginContext } from 'rollup';
import * as diagnostics from '../../diagnostics/index.js';
import type { ResolvedImport, ResolveRequest } from '../../resolver/outcome.js';
import { isBuiltin } from '../../resolver/specifier.js';
import type { Observations } from './observations.js';

/** Those of which Rollup too says that they are for browsers. */
const SCRIPT_FORMATS = ['amd', 'iife', 'umd'];

/** The imports of built-ins that no option has asked for. */
function unchosenBuiltins(
  context: PluginContext,
  { settings }: diagnostics.Verifier,
  { builtinImports }: Observations
): ResolveRequest[] {
  if (!settings.warnOnShadowedPackage || settings.importConditions.has('node')) return [];
  const ids = new Set(context.getModuleIds());
  return [...builtinImports.values()].filter(
    ({ specifier, importer = '' }) => ids.has(specifier) && ids.has(importer)
  );
}

function logOf(
  verifier: diagnostics.Verifier,
  code: string,
  diagnosis: diagnostics.Diagnosis | undefined
): diagnostics.Log[] {
  return diagnosis ? [diagnostics.diagnosticOf(verifier, code, diagnosis, `${diagnosis.cause}:`).log] : [];
}

export function reviewBuiltins(
  context: PluginContext,
  verifier: diagnostics.Verifier,
  observations: Observations,
  imports: readonly ResolvedImport[]
): diagnostics.Log[] {
  const { importConditions } = verifier.settings;
  const builtins = [...context.getModuleIds()].filter(isBuiltin);
  if (builtins.length === 0 || importConditions.has('node')) return [];
  const requests = unchosenBuiltins(context, verifier, observations);
  if (importConditions.has('browser'))
    return requests.length > 0
      ? logOf(verifier, 'BUILTIN_IN_BROWSER', diagnostics.diagnoseBuiltins(verifier, requests, false))
      : [];
  const forNode = diagnostics.diagnoseNodeCondition(verifier, imports, builtins);
  return [
    ...logOf(verifier, 'BROWSER_BRANCH_SKIPPED', diagnostics.diagnoseBrowserBranches(verifier, requests)),
    ...(forNode ? [forNode.log] : [])
  ];
}

export function reviewFormat(
  context: PluginContext,
  verifier: diagnostics.Verifier,
  observations: Observations,
  format: string
): diagnostics.Log[] {
  if (!SCRIPT_FORMATS.includes(format) || verifier.settings.importConditions.has('browser')) return [];
  const requests = unchosenBuiltins(context, verifier, observations);
  // `reviewBuiltins` has then said the same.
  if (requests.length === 0 || diagnostics.diagnoseBrowserBranches(verifier, requests)) return [];
  return logOf(verifier, 'BUILTIN_IN_BROWSER', diagnostics.diagnoseScriptBundle(verifier, requests, format));
}
