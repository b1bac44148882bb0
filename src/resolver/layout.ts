import { Cache } from '../cache/cache.js';
import type { TrackedFs } from '../cache/tracked-fs.js';
import { fatalError } from '../fs/fatal-error.js';
import { isInside, isFileId } from '../fs/paths.js';
import type { PackagePreferences } from '../options/preferences.js';
import type { Settings } from '../options/settings.js';
import { compileBrowserMap } from '../package/browser-map.js';
import { isJsonObject, type JsonObject, parseJsonObject } from '../package/json.js';
import { type BrowserMap, contentOf, Manifest, type ManifestContent } from '../package/manifest.js';
import { hasModuleSyntax } from '../syntax/module-syntax.js';
import { overrideManifest } from '../package/override.js';
import type { PathNode } from '../fs/path-node.js';

const MAX_MANIFEST_MEBIBYTES = 16;

export interface LayoutOptions {
  readonly settings: Settings;
  readonly preserveSymlinks: boolean;
  onManifest?(manifest: Manifest): void;
}

export interface NamedPackage {
  name: string;
  manifest: Manifest;
}

/** A folder that cannot be read fails only the searches that get as far as it. */
function mayBeDirectory(fs: TrackedFs, folder: PathNode): boolean {
  try {
    return fs.kindOf(folder) === 'directory';
  } catch {
    return true;
  }
}

interface LayoutCaches {
  readonly manifests: Cache<PathNode, Manifest | null>;
  readonly scopes: Cache<PathNode, Manifest | null>;
  readonly searchPaths: Cache<PathNode, readonly PathNode[]>;
  readonly modules: Cache<PathNode, boolean>;
}

/** Where manifests and packages are, as one computation sees them. */
export class Layout {
  readonly settings: Settings;
  private readonly caches: LayoutCaches;

  constructor(
    private readonly options: LayoutOptions,
    readonly fs: TrackedFs,
    caches?: LayoutCaches
  ) {
    this.settings = options.settings;
    this.caches = caches ?? {
      manifests: new Cache((inner, directory) => this.using(inner).readManifest(directory)),
      scopes: new Cache((inner, directory) => this.using(inner).findScope(directory)),
      searchPaths: new Cache((inner, directory) => this.using(inner).findSearchPath(directory)),
      modules: new Cache((inner, file) => hasModuleSyntax(inner.readCode(file) ?? ''))
    };
  }

  /** The same layout for another computation. */
  using(fs: TrackedFs): Layout {
    return fs === this.fs ? this : new Layout(this.options, fs, this.caches);
  }

  /** The path that ids are made of: the real one, unless links are preserved. */
  canonical(node: PathNode): PathNode {
    return this.options.preserveSymlinks ? node : this.fs.realOf(node);
  }

  canonicalAt(file: string): PathNode {
    return this.canonical(this.fs.nodeAt(file));
  }

  /** A file in its canonical folder. If the file itself is a link, it keeps its own name. */
  inCanonicalFolder(node: PathNode): PathNode {
    return node.parent === undefined ? node : this.canonical(node.parent).child(node.name);
  }

  /** Whether a path is in a folder, both taken as ids would spell them. */
  isWithin(node: PathNode, folder: string): boolean {
    return isInside(this.canonical(node).path, this.canonicalAt(folder).path);
  }

  /** The file behind a module id, which may have a query or a fragment. */
  fileOf(id: string): string {
    if (!id.includes('?') && !id.includes('#')) return id;
    const withoutQuery = id.replace(/\?.*/s, '');
    const readings = [id, withoutQuery, id.replace(/[?#].*/s, ''), withoutQuery.replace(/#[^/\\#]*$/, '')];
    return readings.find((file) => this.fs.kindOf(this.fs.nodeAt(file)) === 'file') ?? withoutQuery;
  }

  /** As `fileOf`, for any id. Virtual and external ids have no file. */
  nodeOfId(id: string): PathNode | undefined {
    return isFileId(id) ? this.fs.nodeAt(this.fileOf(id)) : undefined;
  }

  manifestAt(directory: PathNode): Manifest | null {
    if (this.fs.kindOf(directory) !== 'directory') return null;
    return this.caches.manifests.get(this.fs, this.canonical(directory));
  }

  /** Node's LOOKUP_PACKAGE_SCOPE. */
  scopeOf(directory: PathNode): Manifest | null {
    // A plugin may yet create the folder, with a manifest in it.
    if (directory.kind !== 'directory' && this.fs.kindOf(directory) !== 'directory')
      return this.findScope(directory);
    return this.caches.scopes.get(this.fs, directory);
  }

  /** Node's NODE_MODULES_PATHS, less the folders that do not exist. A folder that adds none shares its parent's list. */
  searchPathOf(directory: PathNode): readonly PathNode[] {
    return this.caches.searchPaths.get(this.fs, directory);
  }

  /** The name that imports use for the package in this folder, if it lies right inside a module directory. */
  installedNameOf({ name, parent }: PathNode): string | undefined {
    const isScoped = parent?.name.startsWith('@');
    const holder = isScoped ? parent?.parent : parent;
    if (holder === undefined || !this.settings.moduleDirectories.includes(holder.name)) return undefined;
    return isScoped ? `${parent?.name}/${name}` : name;
  }

  /** The manifest at the root of the package that a folder belongs to. `project` is one even if it has no name. */
  packageOf(directory: PathNode, project: Manifest | null = null): Manifest | null {
    const manifest = this.scopeOf(directory);
    const above =
      manifest && manifest !== project && this.enclosingManifest(manifest.directory, manifest.json);
    return above ? this.packageOf(above.directory, project) : manifest;
  }

  /** The manifest that is nearest to `rootDir`. */
  project(): Manifest | null {
    return this.scopeOf(this.canonicalAt(this.settings.rootDir));
  }

  /** The package that holds a file, by the name that imports use: its folder's in node_modules, else its own. */
  namedPackageOf(file: PathNode): NamedPackage | undefined {
    let named: NamedPackage | undefined;
    for (let folder = file.parent; folder?.parent !== undefined; folder = folder.parent) {
      if (this.settings.moduleDirectories.includes(folder.name)) break;
      const manifest = this.manifestAt(folder);
      if (manifest === null) continue;
      const name = this.installedNameOf(folder);
      if (name !== undefined) return { name, manifest };
      if (typeof manifest.json.name === 'string') named ??= { name: manifest.json.name, manifest };
    }
    return named;
  }

  namedPackageOfId(id: string): NamedPackage | undefined {
    const file = this.nodeOfId(id);
    return file && this.namedPackageOf(file);
  }

  isModule(file: PathNode): boolean {
    return this.caches.modules.get(this.fs, file);
  }

  private findSearchPath(directory: PathNode): readonly PathNode[] {
    const above = directory.parent ? this.searchPathOf(directory.parent) : [];
    const own = this.settings.moduleDirectories
      .map((name) => this.fs.join(directory, name))
      .filter((folder) => mayBeDirectory(this.fs, folder));
    return own.length === 0 ? above : [...own, ...above];
  }

  private findScope(directory: PathNode): Manifest | null {
    if (directory.name === 'node_modules') return null;
    return this.manifestAt(directory) ?? (directory.parent ? this.scopeOf(directory.parent) : null);
  }

  /** The manifest above a folder whose own only marks it, as `{ "type": "module" }` does. */
  private enclosingManifest({ parent }: PathNode, { name }: JsonObject): Manifest | null {
    if (parent === undefined || this.settings.moduleDirectories.includes(parent.name)) return null;
    const above = this.scopeOf(parent);
    // In a workspace, another name is another package.
    return above !== null && (name === undefined || name === above.json.name || above.directory.isInModules)
      ? above
      : null;
  }

  private readManifest(directory: PathNode): Manifest | null {
    const file = directory.child('package.json');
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
    if ((manifest.preferences ?? this.settings).browser) manifest.browserMap = this.browserMapOf(manifest);
    this.options.onManifest?.(manifest);
    return manifest;
  }

  private browserMapOf(manifest: Manifest): BrowserMap | undefined {
    const { directory, json } = manifest;
    if (!isJsonObject(json.browser)) return this.enclosingManifest(directory, json)?.browserMap;
    const nodeOf = (key: string): PathNode => this.fs.join(directory, key);
    return compileBrowserMap(manifest, json.browser, this.settings.extensions, nodeOf);
  }

  private overridden(
    directory: PathNode,
    content: ManifestContent,
    packages: ReadonlyMap<string, PackagePreferences>
  ): Manifest {
    const json = content.json ?? {};
    const inherited = this.enclosingManifest(directory, json)?.preferences;
    if (inherited !== undefined) return new Manifest(directory, content, inherited);
    const preferences =
      packages.get(this.installedNameOf(directory) ?? '') ?? packages.get(json.name as string);
    const patch = preferences?.override.manifest;
    if (patch === undefined || content.json === undefined)
      return new Manifest(directory, content, preferences);
    return new Manifest(directory, contentOf(content.text, overrideManifest(json, patch)), preferences);
  }
}
