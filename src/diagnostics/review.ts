// Diagnostics about a bundle that was built.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isInside, toSlashes } from '../fs/paths.js';
import type { ResolvedImport } from '../resolver/outcome.js';
import { findCaseMismatches } from './bundle/letter-case.js';
import { describeIgnoredManifest, describeJailBreak, describeUnmetPackage } from './bundle/notices.js';
import type { Log } from './fixes/text.js';
import type { Verifier } from './fixes/verifier.js';
import type { Failures } from './noted-failures.js';
import type { Observations } from './observations.js';
import { reviewBuiltins } from './review-builtins.js';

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
