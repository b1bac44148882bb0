import { append } from '../../libraries/lists.js';
import { rangeOf } from '../../package/manifest.js';
import type { ResolvedImport, ResolveRequest } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Rule } from '../facts/facts.js';
import type { BundledPackage, ModuleGraph } from '../../host/module-graph.js';
import { type Finding, notice } from '../fixes/finding.js';
import { suitsImporter } from '../fixes/dedupe.js';
import { option } from '../fixes/fix.js';
import { atMost, list, literal, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const MAX_COPIES = 6;

/** The subpaths whose `import` and `require` builds are both bundled. `exported` holds what `exports` has led to. */
function findDualBuilds(
  verifier: Verifier,
  graph: ModuleGraph,
  exported: readonly ResolvedImport[]
): Finding[] {
  const subpaths = new Map<string, { request: ResolveRequest; import?: string; require?: string }>();
  for (const { outcome, request } of exported) {
    const { mapping } = outcome.found;
    if (mapping?.field !== 'exports' || request.specifier[0] === '#' || !graph.isBundled(outcome.path))
      continue;
    const key = [mapping.manifest.path, mapping.match.key, mapping.match.rest].join('\0');
    const format = mapping.conditions.has('require') ? 'require' : 'import';
    subpaths.set(key, { request, ...subpaths.get(key), [format]: outcome.path });
  }
  return [...subpaths.values()].flatMap(({ request, import: imported, require: required }) => {
    // An ES module that only wraps the CommonJS build is no second copy.
    if (!imported || !required || imported === required || graph.importersOf(required).includes(imported))
      return [];
    const lineOf = (format: string, file: string): string =>
      `${format}: ${file}, imported by ${list(graph.importersOf(file).sort())}`;
    const { specifier } = request;
    const packages = (override: object): object => ({ [packageNameOf(specifier)]: override });
    const outcome = verifier.outcomeAfter(
      { ...request, isRequire: true },
      option('packages', packages({ as: 'import' }))
    );
    const advice =
      outcome?.kind === 'file' && outcome.path === imported
        ? `To bundle one, add \`packages: ${literal(packages({ as: 'import' }))}\`.`
        : `To accept both, add \`packages: ${literal(packages({ duplicates: 'ignore' }))}\`.`;
    return notice(
      'DUPLICATE_PACKAGE',
      `${quote(specifier)} is bundled in both of its builds`,
      lineOf('import', imported),
      lineOf('require', required),
      advice
    );
  });
}

/** What the importers' manifests ask for, and `dedupe` only if the copy at the root is all of that. */
function describeRemedy(
  resolver: Resolver,
  graph: ModuleGraph,
  name: string,
  copies: readonly BundledPackage[]
): string[] {
  const shared = resolver.findManifest(name, undefined);
  const uses = copies.flatMap(({ manifest, importers }) =>
    [...importers].map((importer) => ({ own: manifest, importer, importing: graph.packageOf(importer) }))
  );
  const accepting = `accept the copies with \`packages: ${literal({ [name]: { duplicates: 'ignore' } })}\``;
  // `dedupe` goes by the name that is imported.
  if (uses.some(({ own, importer }) => resolver.findManifest(name, importer) !== own && own !== shared))
    return [
      `One copy is imported by a path or by another name, as through an \`npm:\` alias. Import it as ${quote(name)}, or ${accepting}.`
    ];
  if (
    shared &&
    uses.every(({ own, importing }) => suitsImporter(shared, name, importing?.manifest ?? null, own))
  )
    return [`To bundle one copy, add \`dedupe: ${literal([name])}\`.`];
  const ranges = uses.flatMap(({ importing }) => {
    const range = importing && rangeOf(importing.manifest, name);
    return range === undefined ? [] : `${quote(importing?.name)} asks for ${range}`;
  });
  return [
    `${shared ? `The root's copy, ${String(shared.json.version)}, does not suit all` : 'The root has no copy'}: ${list([...new Set(ranges)].sort()) || 'no importer names a range'}.`,
    `Install one version that suits all, or ${accepting}.`
  ];
}

export const find: Rule = (facts, verifier) => {
  const { duplicates, packages } = verifier.settings;
  const level = duplicates === 'error' ? 'error' : 'warn';
  const { graph } = facts;
  const isReported = (name: string): boolean => packages?.get(name)?.override.duplicates !== 'ignore';
  const byName = new Map<string, BundledPackage[]>();
  for (const copy of graph.bundledPackages()) append(byName, copy.name, copy);
  const findings = [...byName].flatMap(([name, copies]) => {
    if (copies.length < 2 || !isReported(name)) return [];
    const lines = copies.map(({ manifest: { json, directory }, importers }) => {
      const version = typeof json.version === 'string' ? json.version : 'no version';
      return `${version} at ${directory.path}, imported by ${list([...importers].sort()) || 'no other package'}`;
    });
    const notes = [
      ...atMost(MAX_COPIES, lines.sort()),
      ...describeRemedy(facts.resolver, graph, name, copies)
    ];
    return notice('DUPLICATE_PACKAGE', `${quote(name)} is bundled from ${lines.length} places`, ...notes);
  });
  const reported = verifier.packageImports.filter(({ request }) =>
    isReported(packageNameOf(request.specifier))
  );
  const dual = findDualBuilds(verifier, graph, reported).sort((a, b) =>
    `${a.cause}${a.notes}` < `${b.cause}${b.notes}` ? -1 : 1
  );
  return [...findings, ...dual].map((finding) => ({ ...finding, level, opensList: true }));
};
