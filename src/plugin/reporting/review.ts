// Advice about a bundle that was built.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import * as explain from '../../diagnostics/index.js';
import { isInside, toSlashes } from '../../fs/paths.js';
import type { Success } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin } from '../../resolver/specifier.js';
import type { Findings } from './build-record.js';

export function reviewBundle(context: PluginContext, resolver: Resolver, findings: Findings): explain.Log[] {
  const isBundled = (id: string): boolean => Boolean(context.getModuleInfo(id));
  const bundled = (successes: Success[]): Success[] =>
    successes.filter(({ outcome }) => isBundled(outcome.path + outcome.suffix));
  const ids = [...context.getModuleIds()];
  const logs = explain.findCaseMismatches(resolver, bundled(findings.ownImports));

  const builtins = findings.skippedNode.length > 0 ? ids.filter(isBuiltin) : [];
  if (builtins.length > 0)
    logs.push(...explain.adviseNodeCondition(resolver, bundled(findings.skippedNode), builtins));

  for (const manifest of findings.brokenManifests.values()) {
    if (ids.some((id) => isInside(path.normalize(id), manifest.directory.path)))
      logs.push(explain.describeIgnoredManifest(manifest));
  }
  for (const { question, outcome } of [...findings.failures.values()].flat()) {
    const { cause } = outcome;
    if (cause.reason === 'jail' && question.importer !== undefined && isBundled(cause.file.path)) {
      logs.push(explain.describeJailBreak(resolver, cause.file.path));
    }
  }
  // Vite resolves most imports itself, so the bundle may hold a package that we never met.
  const isInBundle = (name: string): boolean =>
    ids.some((id) => toSlashes(id).includes(`/node_modules/${name}/`));
  for (const name of resolver.settings.packages?.keys() ?? []) {
    if (!findings.overridden.has(name) && !isInBundle(name))
      logs.push(explain.describeUnmetPackage(resolver, name));
  }
  return logs;
}
