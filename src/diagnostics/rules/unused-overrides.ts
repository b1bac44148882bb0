// Entries of `packages` that have done nothing.
import { isInstalled } from '../../fs/paths.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Rule } from '../facts/facts.js';
import { notice } from '../fixes/finding.js';
import { likelyMeant } from '../fixes/spelling.js';
import { literal, quote } from '../fixes/text.js';

export const find: Rule = (facts, verifier) => {
  const { layout, resolver, settings } = verifier;
  if (settings.packages === undefined) return [];
  // Vite resolves most imports itself, so the bundle may hold a package that our resolver never met.
  const met = new Set(facts.observations.overridden);
  const unflagged = new Set<string>();
  const linked = new Set<string>();
  for (const { id, moduleSideEffects } of facts.graph.modules) {
    const folder = layout.nodeOfId(id)?.parent;
    const { preferences, json } = (folder && layout.packageOf(folder)) ?? {};
    met.add(preferences?.name ?? (facts.host.isVite ? packageNameOf(id) : ''));
    if (!preferences?.override.lazyBarrels) continue;
    if (!isInstalled(id)) linked.add(preferences.name);
    else if (json?.sideEffects === undefined && moduleSideEffects) unflagged.add(preferences.name);
  }
  return [...settings.packages.keys()].flatMap((name) => {
    if (linked.has(name))
      return notice(
        'LAZY_BARRELS',
        `\`lazyBarrels\` skips nothing in ${quote(name)}: its files lie outside node_modules, like your own`
      );
    if (unflagged.has(name))
      return notice(
        'LAZY_BARRELS',
        `\`lazyBarrels\` has no effect on ${quote(name)}: its package.json has no \`sideEffects\` field, so Rollup runs each of its modules`,
        `If none of them does anything when it is imported, add \`"sideEffects": false\` there, or write \`packages: ${literal({ [name]: { lazyBarrels: true, manifest: { sideEffects: false } } })}\`.`
      );
    // In Vite, a style sheet's `@import` is in no graph.
    if (met.has(name) || (facts.host.isVite && resolver.findManifest(name, undefined))) return [];
    const meant = likelyMeant(
      name,
      ...verifier.packagesNear(name, layout.searchPathOf(layout.canonicalAt(settings.rootDir)))
    );
    const guess = meant === undefined || meant === name ? '' : `. Did you mean ${quote(meant)}?`;
    return notice(
      'UNUSED_OVERRIDE',
      `\`packages\` names ${quote(name)}, but this build never met that package${guess}`
    );
  });
};
