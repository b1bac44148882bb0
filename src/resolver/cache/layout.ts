import { fatalError } from '../../fs/fatal-error.js';
import { FileSystem } from '../../fs/file-system.js';
import { isInside } from '../../fs/paths.js';
import { readText } from '../../fs/read-text.js';
import type { ContentCache } from '../../fs/content-cache.js';
import type { PackageRules } from '../../options/rules.js';
import type { Settings } from '../../options/settings.js';
import { compileBrowserMap } from '../../package/browser-map.js';
import { isJsonObject, type JsonObject, parseJsonObject } from '../../package/json.js';
import { type BrowserMap, contentOf, Manifest, type ManifestContent } from '../../package/manifest.js';
import { overrideManifest } from '../../package/override.js';
import { hasModuleSyntax } from '../features/module-syntax.js';
import type { FileOutcome, Node } from '../outcome.js';

const MAX_MANIFEST_MEBIBYTES = 16;

/** Hears of new answers and of what they depend on. */
export interface Observer {
  /** For each file that was found through a browser map, the folder of that map. Only a build keeps this. */
  mapsByFile?: Map<string, string>;
  onManifest?(manifest: Manifest): void;
  /** A tsconfig file that was read. */
  onConfig?(file: string, text: string): void;
  /** A tsconfig that is at fault, but does not govern the importer. */
  onIgnoredConfig?(problem: string): void;
  /** A missing path or a link. */
  onPath?(node: Node): void;
  /** An answer that was worked out, not remembered. */
  onFile?(outcome: FileOutcome, specifier: string, importer: string | undefined): void;
}

/** Where manifests and packages are. It is one consistent view of the disk, dropped as a whole. */
export class Layout {
  readonly fs: FileSystem<Manifest>;
  readonly settings: Settings;
  readonly observer: Observer;
  private readonly preserveSymlinks: boolean;

  constructor(settings: Settings, preserveSymlinks: boolean, contentCache: ContentCache, observer: Observer) {
    this.fs = new FileSystem(settings.disk, contentCache, observer.onPath);
    this.settings = settings;
    this.preserveSymlinks = preserveSymlinks;
    this.observer = observer;
  }

  /** The path that ids are made of: the real one, unless links are preserved. */
  canonical(node: Node): Node {
    return this.preserveSymlinks ? node : (node.real ?? this.fs.realOf(node));
  }

  canonicalAt(file: string): Node {
    return this.canonical(this.fs.nodeAt(file));
  }

  /** A file in its canonical folder. If the file itself is a link, it keeps its own name. */
  inCanonicalFolder(node: Node): Node {
    return node.parent === undefined ? node : this.canonical(node.parent).child(node.name);
  }

  /** Whether a path is in a folder, both taken as ids would spell them. */
  isWithin(node: Node, folder: string): boolean {
    return isInside(this.canonical(node).path, this.canonicalAt(folder).path);
  }

  manifestAt(directory: Node): Manifest | null {
    const { grounds } = this.fs;
    if (directory.manifest !== undefined && grounds === undefined) return directory.manifest;
    if (this.fs.kindOf(directory) !== 'directory') return null;
    const canonical = this.canonical(directory);
    const file = canonical.child('package.json');
    grounds?.add(file);
    if (canonical.manifest === undefined || (grounds && !canonical.manifest)) {
      // Reading anything but a plain file, such as a FIFO, could block for ever.
      canonical.manifest = this.fs.kindOf(file) === 'file' ? this.readManifest(canonical, file) : null;
    }
    return (directory.manifest = canonical.manifest);
  }

  /** Node's LOOKUP_PACKAGE_SCOPE. */
  scopeOf(directory: Node): Manifest | null {
    if (directory.scope !== undefined && this.fs.grounds === undefined) return directory.scope;
    if (directory.name === 'node_modules') return (directory.scope = null);
    const scope = this.manifestAt(directory) ?? (directory.parent ? this.scopeOf(directory.parent) : null);
    if (directory.kind === 'directory') directory.scope = scope;
    return scope;
  }

  /** Node's NODE_MODULES_PATHS, less the folders that do not exist. */
  searchPathOf(directory: Node): readonly Node[] {
    if (directory.searchPath !== undefined && this.fs.grounds === undefined) return directory.searchPath;
    let searchPath = directory.parent ? this.searchPathOf(directory.parent) : [];
    const names = this.settings.moduleDirectories;
    for (let index = names.length - 1; index >= 0; index--) {
      const folder = this.fs.join(directory, names[index] as string);
      if (this.fs.kindOf(folder) === 'directory') searchPath = [folder, ...searchPath];
    }
    directory.searchPath ??= searchPath;
    return searchPath;
  }

  /** The name that imports use for the package in this folder, if it lies right inside a module directory. */
  installedNameOf({ name, parent }: Node): string | undefined {
    const isScoped = parent?.name.startsWith('@');
    const holder = isScoped ? parent?.parent : parent;
    if (holder === undefined || !this.settings.moduleDirectories.includes(holder.name)) return undefined;
    return isScoped ? `${parent?.name}/${name}` : name;
  }

  /** The map in the manifest's own `browser` field. */
  browserMapOf(manifest: Manifest | null): BrowserMap | undefined {
    if (manifest === null || !(manifest.rules ?? this.settings).browser) return undefined;
    if (manifest.browserMap === undefined) {
      const { browser } = manifest.json;
      const nodeOf = (key: string): Node => this.fs.join(manifest.directory, key);
      manifest.browserMap = isJsonObject(browser)
        ? compileBrowserMap(manifest, browser, this.settings.extensions, nodeOf)
        : null;
    }
    return manifest.browserMap ?? undefined;
  }

  /** The nearest browser map in the package that a manifest belongs to. */
  packageMapOf(manifest: Manifest | null): BrowserMap | undefined {
    if (manifest === null || !(manifest.rules ?? this.settings).browser) return undefined;
    if (manifest.packageMap === undefined) {
      manifest.packageMap =
        this.browserMapOf(manifest) ??
        this.packageMapOf(this.enclosingManifest(manifest.directory, manifest.json)) ??
        null;
    }
    return manifest.packageMap ?? undefined;
  }

  /** The manifest at the root of the package that a folder belongs to. */
  packageOf(directory: Node): Manifest | null {
    const manifest = this.scopeOf(directory);
    const above = manifest && this.enclosingManifest(manifest.directory, manifest.json);
    return above ? this.packageOf(above.directory) : manifest;
  }

  isModule(file: Node): boolean {
    if (file.isModule === undefined || this.fs.grounds !== undefined) {
      file.isModule = hasModuleSyntax(readText(this.settings.disk, file.path) ?? '');
    }
    return file.isModule;
  }

  /** The manifest above a folder whose own only marks it, as `{ "type": "module" }` does. */
  private enclosingManifest({ parent }: Node, { name }: JsonObject): Manifest | null {
    if (parent === undefined || this.settings.moduleDirectories.includes(parent.name)) return null;
    const above = this.scopeOf(parent);
    // In a workspace, another name is another package.
    return above !== null && (name === undefined || name === above.json.name || above.directory.isInModules)
      ? above
      : null;
  }

  private readManifest(directory: Node, file: Node): Manifest | null {
    if (this.fs.sizeOf(file) > MAX_MANIFEST_MEBIBYTES * 1024 * 1024) {
      const message = `${file.path} is larger than the limit of ${MAX_MANIFEST_MEBIBYTES} MiB for a manifest.`;
      throw fatalError('ERR_INVALID_PACKAGE_CONFIG', message);
    }
    const read = this.fs.read(file);
    if (read === undefined) return null;
    const content = (read.asManifest ??= contentOf(read.text, parseJsonObject(read.text))) as ManifestContent;
    const { packages } = this.settings;
    const manifest = packages
      ? this.overridden(directory, content, packages)
      : new Manifest(directory, content, undefined);
    this.observer.onManifest?.(manifest);
    return manifest;
  }

  private overridden(
    directory: Node,
    content: ManifestContent,
    packages: ReadonlyMap<string, PackageRules>
  ): Manifest {
    const json = content.json ?? {};
    const inherited = this.enclosingManifest(directory, json)?.rules;
    if (inherited !== undefined) return new Manifest(directory, content, inherited);
    const rules = packages.get(this.installedNameOf(directory) ?? '') ?? packages.get(json.name as string);
    const patch = rules?.override.manifest;
    if (patch === undefined || content.json === undefined) return new Manifest(directory, content, rules);
    return new Manifest(directory, contentOf(content.text, overrideManifest(json, patch)), rules);
  }
}
