import type { ResolvedImport } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { list, literal, type Log, log, quote } from '../text.js';
import type { ModuleGraph } from './module-graph.js';

/** The subpaths whose `import` and `require` builds are both bundled. `exported` holds what `exports` has led to. */
function findDualBuilds(graph: ModuleGraph, exported: readonly ResolvedImport[]): Log[] {
  const subpaths = new Map<string, { specifier: string; import?: string; require?: string }>();
  for (const {
    outcome,
    request: { specifier }
  } of exported) {
    const { mapping } = outcome.found;
    if (mapping?.field !== 'exports' || specifier[0] === '#' || !graph.isBundled(outcome.path)) continue;
    const key = [mapping.manifest.path, mapping.match.key, mapping.match.rest].join('\0');
    const format = mapping.conditions.has('require') ? 'require' : 'import';
    subpaths.set(key, { specifier, ...subpaths.get(key), [format]: outcome.path });
  }
  return [...subpaths.values()].flatMap(({ specifier, import: imported, require: required }) => {
    // An ES module that only wraps the CommonJS build is no second copy.
    if (!imported || !required || imported === required || graph.importersOf(required).includes(imported))
      return [];
    const lineOf = (format: string, file: string): string =>
      `${format}: ${file}, imported by ${list(graph.importersOf(file).sort())}`;
    const fix = `To bundle one, add \`packages: ${literal({ [packageNameOf(specifier)]: { as: 'import' } })}\`.`;
    return log(
      'DUPLICATE_PACKAGE',
      `${quote(specifier)} is bundled in both of its builds:`,
      lineOf('import', imported),
      lineOf('require', required),
      fix
    );
  });
}

export function findDuplicates(graph: ModuleGraph, exported: readonly ResolvedImport[]): Log[] {
  const bundled = graph.bundledPackages();
  const logs = [...new Set(bundled.map(({ name }) => name))].flatMap((name) => {
    const lines = bundled
      .filter((copy) => copy.name === name)
      .map(({ manifest: { json, directory }, importers }) => {
        const version = typeof json.version === 'string' ? json.version : 'no version';
        return `${version} at ${directory.path}, imported by ${list([...importers].sort()) || 'no other package'}`;
      });
    if (lines.length < 2) return [];
    const fix = `To bundle one copy, add \`dedupe: ${literal([name])}\`.`;
    return log(
      'DUPLICATE_PACKAGE',
      `${quote(name)} is bundled from ${lines.length} places:`,
      ...lines.sort(),
      fix
    );
  });
  return [...logs, ...findDualBuilds(graph, exported).sort((a, b) => (a.message < b.message ? -1 : 1))];
}
