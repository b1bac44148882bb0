import path from 'node:path';
import type { Manifest } from '../../package/manifest.js';
import type { Node, ResolvedImport } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { list, literal, type Log, log, quote } from '../text.js';

export interface GraphModule {
  id: string;
  importers: readonly string[];
  dynamicImporters: readonly string[];
  isExternal?: boolean;
  isIncluded?: boolean | null;
}

interface Copy {
  /** The name that imports and `dedupe` use. */
  name: string;
  manifest: Manifest;
}

/** The package that holds a file: the folder just below a module directory, else the nearest named one. */
function copyOf({ layout, settings }: Resolver, file: Node): Copy | undefined {
  let named: Copy | undefined;
  for (let folder = file.parent; folder?.parent !== undefined; folder = folder.parent) {
    if (settings.moduleDirectories.includes(folder.name)) break;
    const manifest = layout.manifestAt(folder);
    if (manifest === null) continue;
    const name = layout.installedNameOf(folder);
    if (name !== undefined) return { name, manifest };
    if (typeof manifest.json.name === 'string') named ??= { name: manifest.json.name, manifest };
  }
  return named;
}

/** The subpaths whose `import` and `require` builds are both bundled. `exported` holds what `exports` has led to. */
function findDualBuilds(
  exported: readonly ResolvedImport[],
  isBundled: (id: string) => boolean,
  importersOf: (id: string) => string[]
): Log[] {
  const subpaths = new Map<string, { specifier: string; import?: string; require?: string }>();
  for (const {
    outcome,
    request: { specifier }
  } of exported) {
    const { mapping } = outcome.found;
    if (mapping?.field !== 'exports' || specifier[0] === '#' || !isBundled(outcome.path)) continue;
    const key = [mapping.manifest.path, mapping.match.key, mapping.match.rest].join('\0');
    const format = mapping.conditions.has('require') ? 'require' : 'import';
    subpaths.set(key, { specifier, ...subpaths.get(key), [format]: outcome.path });
  }
  return [...subpaths.values()].flatMap(({ specifier, import: imported, require: required }) => {
    // An ES module that only wraps the CommonJS build is no second copy.
    if (!imported || !required || imported === required || importersOf(required).includes(imported))
      return [];
    const lineOf = (format: string, file: string): string =>
      `${format}: ${file}, imported by ${list(
        importersOf(file)
          .filter((id) => id !== file)
          .sort()
      )}`;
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

export function findDuplicates(
  resolver: Resolver,
  modules: readonly GraphModule[],
  exported: readonly ResolvedImport[]
): Log[] {
  const byId = new Map(modules.map((module) => [module.id, module]));
  const copyFor = (id: string): Copy | undefined => {
    const file = resolver.layout.nodeOfId(id);
    return file && copyOf(resolver, file);
  };

  /** The files that import a module, looking through proxies such as those of the commonjs plugin. */
  function importersOf(id: string): string[] {
    const reached = new Set([id]);
    for (const next of reached) {
      const module =
        next === id || next.includes('\0') || next.includes('?commonjs') ? byId.get(next) : undefined;
      for (const importer of [...(module?.importers ?? []), ...(module?.dynamicImporters ?? [])])
        reached.add(importer);
    }
    return [...reached].filter((other) => path.isAbsolute(other) && !other.includes('?commonjs'));
  }

  const packages = new Map<string, Map<Manifest, Set<string>>>();
  const bundled = new Set<Manifest>();
  for (const { id, isExternal, isIncluded } of modules) {
    const copy = isExternal ? undefined : copyFor(id);
    if (copy === undefined) continue;
    if (isIncluded !== false) bundled.add(copy.manifest);
    const copies = packages.get(copy.name) ?? new Map<Manifest, Set<string>>();
    const importers = copies.get(copy.manifest) ?? new Set<string>();
    for (const importer of importersOf(id))
      if (copyFor(importer)?.manifest !== copy.manifest) importers.add(importer);
    packages.set(copy.name, copies.set(copy.manifest, importers));
  }

  const copies = [...packages.keys()].sort().flatMap((name) => {
    const lines = [...(packages.get(name) ?? [])]
      .filter(([manifest]) => bundled.has(manifest))
      .map(([{ json, directory }, importers]) => {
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
  const isBundled = (id: string): boolean => byId.has(id) && byId.get(id)?.isIncluded !== false;
  return [
    ...copies,
    ...findDualBuilds(exported, isBundled, importersOf).sort((a, b) => (a.message < b.message ? -1 : 1))
  ];
}
