import path from 'node:path';
import type { Manifest } from '../package/manifest.js';
import type { Node } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { list, type Log, log, optionLine, quote } from './text.js';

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
    const isScoped = folder.parent.name.startsWith('@');
    const holder = isScoped ? folder.parent.parent : folder.parent;
    if (holder && settings.moduleDirectories.includes(holder.name)) {
      return { name: isScoped ? `${folder.parent.name}/${folder.name}` : folder.name, manifest };
    }
    if (typeof manifest.json.name === 'string') named ??= { name: manifest.json.name, manifest };
  }
  return named;
}

export function findDuplicates(resolver: Resolver, modules: readonly GraphModule[]): Log[] {
  const byId = new Map(modules.map((module) => [module.id, module]));
  const copyFor = (id: string): Copy | undefined => {
    const file = resolver.fileOf(id);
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

  return [...packages.keys()].sort().flatMap((name) => {
    const lines = [...(packages.get(name) ?? [])]
      .filter(([manifest]) => bundled.has(manifest))
      .map(([{ json, directory }, importers]) => {
        const version = typeof json.version === 'string' ? json.version : 'no version';
        return `${version} at ${directory.path}, imported by ${list([...importers].sort()) || 'no other package'}`;
      });
    if (lines.length < 2) return [];
    const cure = `To bundle one copy, add ${optionLine('dedupe', [name])}.`;
    return log(
      'DUPLICATE_PACKAGE',
      `${quote(name)} is bundled from ${lines.length} places:`,
      ...lines.sort(),
      cure
    );
  });
}
