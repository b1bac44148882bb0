import { fault } from '../fs/fault.js';
import { FileSystem } from '../fs/file-system.js';
import { isInside, isInstalled } from '../fs/paths.js';
import { readText } from '../fs/read-text.js';
import type { Settings } from '../options/settings.js';
import { compileBrowserMap } from '../package/browser-map.js';
import {
  type BrowserMap,
  isJsonObject,
  Manifest,
  type ManifestContent,
  parseManifest
} from '../package/manifest.js';
import { hasModuleSyntax } from './module-syntax.js';
import type { FileOutcome, Node } from './outcome.js';

const MAX_MANIFEST_MEBIBYTES = 16;

/** Hears of new answers and of what they depend on. */
export interface Observer {
  carriers?: Map<string, string>;
  onManifest?(manifest: Manifest): void;
  /** A tsconfig file that was read. */
  onConfig?(file: string): void;
  /** A missing path or a link. */
  onPath?(node: Node): void;
  /** An answer that was worked out, not remembered. */
  onFile?(outcome: FileOutcome, specifier: string, importer: string | undefined): void;
}

/** Where manifests and packages are. It is one consistent view of the disk, dropped as a whole. */
export class Layout {
  readonly fs: FileSystem<Manifest> = new FileSystem();
  readonly settings: Settings;
  private readonly preserveSymlinks: boolean;
  readonly observer: Observer;

  /** By path. Handed from one view to the next, which then reads a manifest again but need not parse it. */
  private readonly contents: Map<string, ManifestContent>;

  constructor(settings: Settings, preserveSymlinks: boolean, observer: Observer, earlier?: Layout) {
    this.contents = earlier?.contents ?? new Map<string, ManifestContent>();
    this.settings = settings;
    this.preserveSymlinks = preserveSymlinks;
    this.observer = observer;
    this.fs.onDependency = observer.onPath;
  }

  /** The path that ids are made of: the real one, unless links are preserved. */
  canonical(node: Node): Node {
    return this.preserveSymlinks ? node : (node.real ?? this.fs.realOf(node));
  }

  canonicalAt(file: string): Node {
    return this.canonical(this.fs.nodeAt(file));
  }

  /** Whether a path is in a folder, both taken as ids would spell them. */
  isWithin(node: Node, folder: string): boolean {
    return isInside(this.canonical(node).path, this.canonicalAt(folder).path);
  }

  manifestAt(directory: Node): Manifest | null {
    if (directory.manifest !== undefined) return directory.manifest;
    if (this.fs.kindOf(directory) !== 'directory') return null;
    const canonical = this.canonical(directory);
    if (canonical.manifest === undefined) canonical.manifest = this.readManifest(canonical);
    return (directory.manifest = canonical.manifest);
  }

  /** Node's LOOKUP_PACKAGE_SCOPE. */
  scopeOf(directory: Node): Manifest | null {
    if (directory.scope !== undefined) return directory.scope;
    if (directory.name === 'node_modules') return (directory.scope = null);
    const scope = this.manifestAt(directory) ?? (directory.parent ? this.scopeOf(directory.parent) : null);
    if (directory.kind === 'directory') directory.scope = scope;
    return scope;
  }

  /** Node's NODE_MODULES_PATHS, less the folders that do not exist. */
  searchPathOf(directory: Node): readonly Node[] {
    if (directory.searchPath !== undefined) return directory.searchPath;
    let searchPath = directory.parent ? this.searchPathOf(directory.parent) : [];
    const names = this.settings.moduleDirectories;
    for (let index = names.length - 1; index >= 0; index--) {
      const folder = this.fs.join(directory, names[index] as string);
      if (this.fs.kindOf(folder) === 'directory') searchPath = [folder, ...searchPath];
    }
    return (directory.searchPath = searchPath);
  }

  /** The map in the manifest's own `browser` field. */
  browserMapOf(manifest: Manifest | null): BrowserMap | undefined {
    if (manifest === null || !this.settings.browser) return undefined;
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
    if (manifest === null || !this.settings.browser) return undefined;
    return this.browserMapOf(manifest) ?? this.packageMapOf(this.enclosingManifest(manifest));
  }

  /** The manifest above this one, if this one only marks a folder, as `{ "type": "module" }` does. */
  private enclosingManifest({ directory: { parent }, json: { name } }: Manifest): Manifest | null {
    if (parent === undefined || this.settings.moduleDirectories.includes(parent.name)) return null;
    const above = this.scopeOf(parent);
    // In a workspace, another name is another package.
    return above !== null && (name === undefined || name === above.json.name || isInstalled(above.path))
      ? above
      : null;
  }

  isModule(file: Node): boolean {
    return (file.isModule ??= hasModuleSyntax(readText(file.path) ?? ''));
  }

  private readManifest(directory: Node): Manifest | null {
    const file = directory.child('package.json');
    // Reading anything but a plain file, such as a FIFO, could block for ever.
    if (this.fs.kindOf(file) !== 'file') return null;
    if (this.fs.sizeOf(file) > MAX_MANIFEST_MEBIBYTES * 1024 * 1024) {
      const message = `${file.path} is larger than the limit of ${MAX_MANIFEST_MEBIBYTES} MiB for a manifest.`;
      throw fault('ERR_INVALID_PACKAGE_CONFIG', message);
    }
    const text = readText(file.path);
    if (text === undefined) return null;
    let content = this.contents.get(file.path);
    if (content?.text !== text) this.contents.set(file.path, (content = parseManifest(text)));
    const manifest = new Manifest(directory, content);
    this.observer.onManifest?.(manifest);
    return manifest;
  }
}
