import path from 'node:path';
import type { CustomPluginOptions, ModuleInfo, OutputChunk, PluginContext } from 'rollup';
import { loadPluginutils } from '../libraries/load.js';
import { isProxyId } from './commonjs.js';
import type { Layout, NamedPackage } from '../resolver/layout.js';

export interface GraphModule {
  /** Without import attributes, which `hostId` has. */
  id: string;
  hostId: string;
  /** The static and the dynamic ones. */
  importers: readonly string[];
  isEntry?: boolean;
  isExternal?: boolean;
  moduleSideEffects?: unknown;
  /** False if tree-shaking has removed it. */
  isIncluded?: boolean | null;
}

/** One copy of a package in a bundle. */
export interface BundledPackage extends NamedPackage {
  files: string[];
  /** The files outside it that import it. */
  importers: Set<string>;
}

/** In Rollup 5, `import a from 'a.json' with { type: 'json' }` has the id "a.json?attributes=…". */
export const withoutAttributes = (id: string): string =>
  id.includes('attributes=') ? loadPluginutils().stripAttributes(id) : id;

/** With `chunks`, it is they that say what tree-shaking has kept, which Rolldown tells no sooner. */
function readModules(context: PluginContext, chunks?: readonly OutputChunk[]): Map<string, GraphModule> {
  const rendered = chunks?.flatMap((chunk) => Object.entries(chunk.modules));
  const kept = rendered && new Set(rendered.flatMap(([id, module]) => (module.renderedLength > 0 ? id : [])));
  const modules = new Map<string, GraphModule>();
  for (const hostId of context.getModuleIds()) {
    const info = context.getModuleInfo(hostId);
    if (info === null) continue;
    const id = withoutAttributes(hostId);
    // One file may be imported with several sets of attributes.
    const other = modules.get(id);
    modules.set(id, {
      id,
      hostId,
      importers: [
        ...(other?.importers ?? []),
        ...info.importers.concat(info.dynamicImporters).map(withoutAttributes)
      ],
      isEntry: other?.isEntry || info.isEntry,
      isExternal: info.isExternal,
      moduleSideEffects: info.moduleSideEffects,
      isIncluded: other?.isIncluded || (kept ? kept.has(hostId) : info.isIncluded)
    });
  }
  return modules;
}

/** A build's modules, seen as files and packages. */
export class ModuleGraph {
  /** What the output's chunks import statically. */
  readonly importsOfChunks: ReadonlySet<string>;
  private cachedById: Map<string, GraphModule> | undefined = undefined;
  private readonly packages: Map<string, NamedPackage | undefined> = new Map();

  constructor(
    private readonly layout: Layout,
    private readonly context: PluginContext,
    private readonly chunks?: readonly OutputChunk[]
  ) {
    this.importsOfChunks = new Set(chunks?.flatMap(({ imports }) => imports.map(withoutAttributes)));
  }

  get modules(): GraphModule[] {
    return [...this.byId.values()];
  }

  /** Read at first use: most rules never ask. */
  private get byId(): Map<string, GraphModule> {
    return (this.cachedById ??= readModules(this.context, this.chunks));
  }

  /** The static and dynamic imports of a module. */
  importsOf(hostId: string): string[] {
    const module = this.context.getModuleInfo(hostId);
    return module ? [...module.importedIds, ...module.dynamicallyImportedIds].map(withoutAttributes) : [];
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  isBundled(id: string): boolean {
    return this.byId.has(id) && this.byId.get(id)?.isIncluded !== false;
  }

  /** As the plugins have left it. */
  codeOf(id: string): string {
    return this.infoOf(id)?.code ?? '';
  }

  metaOf(id: string): CustomPluginOptions | undefined {
    return this.infoOf(id)?.meta;
  }

  private infoOf(id: string): ModuleInfo | null {
    return this.context.getModuleInfo(this.byId.get(id)?.hostId ?? id);
  }

  packageOf(id: string): NamedPackage | undefined {
    if (!this.packages.has(id)) this.packages.set(id, this.layout.namedPackageOfId(id));
    return this.packages.get(id);
  }

  /** The files that import a module, looking through proxies such as those of the commonjs plugin. */
  importersOf(id: string): string[] {
    const reached = new Set([id]);
    for (const next of reached) {
      const module = next === id || next.includes('\0') || isProxyId(next) ? this.byId.get(next) : undefined;
      for (const importer of module?.importers ?? []) reached.add(importer);
    }
    return [...reached].filter((other) => other !== id && path.isAbsolute(other) && !isProxyId(other));
  }

  /** The copies of which something is left after tree-shaking, by name. */
  bundledPackages(): BundledPackage[] {
    const copies = new Map<string, BundledPackage>();
    for (const { id, isExternal, isIncluded } of this.modules) {
      const named = isExternal ? undefined : this.packageOf(id);
      if (named === undefined) continue;
      const copy = copies.get(named.manifest.path) ?? { ...named, files: [], importers: new Set<string>() };
      copies.set(named.manifest.path, copy);
      if (isIncluded !== false) copy.files.push(id);
      for (const importer of this.importersOf(id))
        if (this.packageOf(importer)?.manifest !== named.manifest) copy.importers.add(importer);
    }
    return [...copies.values()]
      .filter(({ files }) => files.length > 0)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
