// Diagnostics about a bundle that was built.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import * as diagnostics from '../../diagnostics/index.js';
import { isInside, toSlashes } from '../../fs/paths.js';
import type { ResolvedImport } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin } from '../../resolver/specifier.js';
import type { BuildRecord } from './build-record.js';

export function reviewBundle(
  context: PluginContext,
  resolver: Resolver,
  record: BuildRecord
): diagnostics.Log[] {
  const isBundled = (id: string): boolean => Boolean(context.getModuleInfo(id));
  const bundled = (imports: ResolvedImport[]): ResolvedImport[] =>
    imports.filter(({ outcome }) => isBundled(outcome.path + outcome.suffix));
  const ids = [...context.getModuleIds()];
  const logs = diagnostics.findCaseMismatches(resolver, bundled(record.ownImports));

  const builtins = record.skippedNode.length > 0 ? ids.filter(isBuiltin) : [];
  if (builtins.length > 0)
    logs.push(...diagnostics.diagnoseNodeCondition(resolver, bundled(record.skippedNode), builtins));

  for (const manifest of record.brokenManifests.values()) {
    if (ids.some((id) => isInside(path.normalize(id), manifest.directory.path)))
      logs.push(diagnostics.describeIgnoredManifest(manifest));
  }
  for (const { request, outcome } of [...record.failures.values()].flat()) {
    const { cause } = outcome;
    if (cause.reason === 'jail' && request.importer !== undefined && isBundled(cause.file.path)) {
      logs.push(diagnostics.describeJailBreak(resolver, cause.file.path));
    }
  }
  // Vite resolves most imports itself, so the bundle may hold a package that we never met.
  const isInBundle = (name: string): boolean =>
    ids.some((id) => toSlashes(id).includes(`/node_modules/${name}/`));
  for (const name of resolver.settings.packages?.keys() ?? []) {
    if (!record.overridden.has(name) && !isInBundle(name))
      logs.push(diagnostics.describeUnmetPackage(resolver, name));
  }
  return logs;
}
