import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import { listNames } from '../../fs/disk.js';
import { isInstalled } from '../../fs/paths.js';
import type { Settings } from '../../options/settings.js';
import type { Host } from '../../host/host.js';
import { isJsonObject } from '../../package/json.js';
import { findSources } from '../../syntax/module-syntax.js';
import { mergeObjects } from '../../package/override.js';
import type { Manifest } from '../../package/manifest.js';
import type { Layout } from '../../resolver/layout.js';
import type { PathNode } from '../../fs/path-node.js';
import type { Outcome, ResolvedImport, ResolveRequest } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { all, type Fix, type Install, stepsOf } from './fix.js';
import type { Finding } from './finding.js';
import { followImports, pluginsFor } from './plugins.js';
import { isPackageName } from './package-manager.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { type Folder, folderOf } from './folder.js';
import { mayBePartOf } from './spelling.js';
import { literal } from './text.js';
import { isOutsideWorkspace, workspacePackagesOf } from './workspace.js';

export type Platform = 'browser' | 'node';

/** Where the bundle runs, and what says so. */
export interface Runtime {
  readonly platform: Platform;
  readonly by: 'format' | 'options' | 'imports';
  readonly format?: string;
}

/** What a build knows and the resolver does not. */
export interface Circumstances {
  readonly host?: Host;
  readonly runtime?: Runtime;
  /** How the build has reached the files of packages. */
  readonly packageImports?: ReadonlyMap<string, ResolvedImport>;
}

/** Many packages try to load fsevents, and not all of them declare it. */
const isInstallable = (name: string): boolean =>
  isPackageName(name) && (name !== 'fsevents' || process.platform === 'darwin');

const merged = (old: unknown, value: unknown): unknown =>
  isJsonObject(old) && isJsonObject(value) ? mergeObjects(old, value) : value;

/** The options that a fix changes; undefined if it is not about our options. */
function changesOf(fix: Fix, settings: Settings): RollupNodeResolveOptions | undefined {
  const { options, extensions, dedupe, tsconfig, usesDefaultExtensions } = settings;
  switch (fix.kind) {
    case 'option':
      return { [fix.name]: merged(options[fix.name], fix.value) };
    case 'add-extension':
      return {
        extensions: [
          ...(tsconfig && usesDefaultExtensions ? ['.ts', '.tsx'] : []),
          ...extensions,
          fix.extension
        ]
      };
    case 'declare-peer':
      return { externals: merged(options.externals, { include: [fix.name] }) as { include: string[] } };
    case 'undedupe':
      return {
        dedupe: (specifier) =>
          !`${specifier}/`.startsWith(`${fix.name}/`) &&
          Boolean(dedupe?.(specifier, packageNameOf(specifier)))
      };
    case 'all':
      // Nothing can be tried before a package is installed.
      if (fix.steps.some(({ kind }) => kind === 'install')) return undefined;
      return Object.assign(
        {},
        ...fix.steps.map((step) => changesOf(step, settings))
      ) as RollupNodeResolveOptions;
    default:
      return undefined;
  }
}

/** Looks at the disk for diagnostics and tries fixes out, apart from any build. One may serve many failures. */
export class Verifier {
  readonly resolver: Resolver;
  readonly settings: Settings;
  /** Of failed imports that fail alike. */
  readonly findings: Map<string, Finding> = new Map();
  private readonly variants: Map<string, Resolver> = new Map();
  private readonly workspaces: Map<PathNode, Manifest[]> = new Map();
  private readonly folders: Map<string, Folder> = new Map();
  private tsconfigVerifier: Verifier | undefined = undefined;

  constructor(
    resolver: Resolver,
    readonly circumstances: Circumstances = {}
  ) {
    this.resolver = resolver.variant();
    this.settings = resolver.settings;
  }

  get layout(): Layout {
    return this.resolver.layout;
  }

  get packageImports(): ResolvedImport[] {
    return [...(this.circumstances.packageImports?.values() ?? [])];
  }

  lacksPlugin(name: string): boolean {
    return this.circumstances.host?.lacksPlugin(name) ?? false;
  }

  /** A verifier for the same options with `tsconfig` on. */
  withTsconfig(): Verifier {
    if (this.settings.tsconfig) return this;
    return (this.tsconfigVerifier ??= new Verifier(this.resolver.variant({ tsconfig: true })));
  }

  /** What the import would give after the fix. Undefined for a fix that only the user can apply. */
  outcomeAfter(request: ResolveRequest, fix: Fix): Outcome | undefined {
    if (fix.kind === 'write') return this.resolver.trace({ ...request, specifier: fix.specifier }).outcome;
    return this.resolverAfter(fix)?.trace(request).outcome;
  }

  /** The fixes that make the import resolve, and those that cannot be tried. */
  verified(request: ResolveRequest, fixes: readonly (Fix | undefined | false)[]): Fix[] {
    return fixes.filter((fix): fix is Fix => Boolean(fix) && this.works(request, fix as Fix));
  }

  firstVerified(request: ResolveRequest, fixes: readonly Fix[]): Fix[] {
    const fix = fixes.find((candidate) => this.works(request, candidate));
    return fix ? [fix] : [];
  }

  /** With only the fixes that can work in this project, each with the plugins that it needs installed. */
  finding(code: string, found: Omit<Finding, 'code'>): Finding {
    return { ...found, code, fixes: found.fixes.flatMap((fix) => this.forThisProject(fix) ?? []) };
  }

  private forThisProject(fix: Fix): Fix | undefined {
    const steps = stepsOf(fix);
    const install = steps.find((step) => step.kind === 'install');
    if (install?.names?.some((name) => !isInstallable(name))) return undefined;
    const plugins = steps
      .flatMap((step) => (step.kind === 'add-plugin' ? `@rollup/plugin-${step.name}` : []))
      .filter((name) => this.resolver.findManifest(name, undefined) === null);
    if (plugins.length === 0) return fix;
    const names = [...new Set([...(install?.names ?? []), ...plugins])];
    const withPlugins: Install = { ...install, kind: 'install', names, isDev: true };
    return all(withPlugins, ...steps.filter((step) => step !== install));
  }

  /** The fix, with the plugins that the files to which it leads need and the build lacks. */
  withPlugins(requests: readonly ResolveRequest[], fix: Fix): Fix {
    const { host } = this.circumstances;
    const resolver =
      this.lacksPlugin('commonjs') || this.lacksPlugin('json') ? this.resolverAfter(fix) : undefined;
    return resolver ? all(fix, ...pluginsFor(host, followImports(host, resolver, requests))) : fix;
  }

  codeOf(path: string): string {
    return this.layout.fs.readCode(this.nodeAt({ path })) ?? '';
  }

  isCommonjs(path: string): boolean {
    return findSources(this.codeOf(path))?.isCommonjs ?? false;
  }

  /** The manifest of the package that a file belongs to. */
  packageOf(file: string | undefined): Manifest | null {
    return file === undefined ? null : this.layout.packageOf(this.resolver.originOf(file).directory);
  }

  /** The imports by which the build has reached a package's files. */
  importsInto(manifest: Manifest): ResolvedImport[] {
    const directory = manifest.directory.path;
    return this.packageImports.filter(
      ({ outcome }) => outcome.path.startsWith(directory) && this.packageOf(outcome.path) === manifest
    );
  }

  /** The package of this name in the workspace that a folder lies in. */
  siblingOf(folder: PathNode, name: string): Manifest | undefined {
    const manifest = this.layout.packageOf(folder);
    const packages =
      this.workspaces.get(folder) ??
      (manifest && isOutsideWorkspace(this.layout, manifest) ? [] : workspacePackagesOf(this.layout, folder));
    this.workspaces.set(folder, packages);
    return packages.find(({ json }) => json.name === name);
  }

  list({ path }: PathNode): Folder {
    let folder = this.folders.get(path);
    if (folder === undefined) {
      const { disk, extensions, tsconfig, usesDefaultExtensions } = this.settings;
      const implied = tsconfig && usesDefaultExtensions ? ['.ts', '.tsx', '.jsx'] : [];
      this.folders.set(path, (folder = folderOf(listNames(disk, path), [...extensions, ...implied])));
    }
    return folder;
  }

  /** The packages in these module directories that a name could be a slip for. Only a scope that is near it is listed. */
  packagesNear(name: string, directories: readonly PathNode[]): (readonly string[])[] {
    return directories.flatMap((directory) => {
      const { names } = this.list(directory);
      const scoped = names
        .filter((scope) => scope[0] === '@' && mayBePartOf(name, `${scope}/`))
        .map((scope) => this.list(directory.child(scope)).names.map((other) => `${scope}/${other}`));
      return [...scoped, names.filter((other) => other[0] !== '.' && other[0] !== '@')];
    });
  }

  /** A node of another view of the disk, as this one has it. */
  nodeAt({ path }: { path: string }): PathNode {
    return this.layout.fs.nodeAt(path);
  }

  /** The name by which the `packages` option knows the package of a manifest. */
  nameOf(manifest: Manifest): string | undefined {
    const root = this.layout.packageOf(this.nodeAt(manifest.directory)) ?? manifest;
    const name = manifest.preferences?.name ?? root.json.name ?? this.layout.installedNameOf(root.directory);
    return typeof name === 'string' ? name : undefined;
  }

  /** Whether a package is installed, and not a workspace's or the project itself. */
  isInstalled(manifest: Manifest): boolean {
    return isInstalled(this.layout.fs.realOf(this.nodeAt(manifest)).path);
  }

  private resolverAfter(fix: Fix): Resolver | undefined {
    const changes = changesOf(fix, this.settings);
    if (changes === undefined && fix.kind !== 'follow-links') return undefined;
    const key = literal(fix);
    if (!this.variants.has(key))
      this.variants.set(
        key,
        this.resolver.variant(changes, changes !== undefined && this.resolver.preserveSymlinks)
      );
    return this.variants.get(key);
  }

  private works(request: ResolveRequest, fix: Fix): boolean {
    const outcome = this.outcomeAfter(request, fix);
    if (fix.kind === 'declare-peer') return outcome?.kind === 'external';
    // A file that is no code would resolve, and then fail the build.
    if (outcome?.kind === 'file') return !/\.d\.[cm]?ts$|\.map$/.test(outcome.path);
    return outcome?.kind !== 'unresolved';
  }
}
