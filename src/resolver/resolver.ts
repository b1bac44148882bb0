import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { Cache } from '../cache/cache.js';
import type { Tracked } from '../cache/dependencies.js';
import { DiskView, type Lifetime } from '../cache/disk-view.js';
import { TrackedFs } from '../cache/tracked-fs.js';
import type { ContentCache } from '../fs/content-cache.js';
import { isFatalError } from '../fs/fatal-error.js';
import type { PathNode } from '../fs/path-node.js';
import { createSettings, type Settings } from '../options/settings.js';
import type { Manifest } from '../package/manifest.js';
import type { IgnoredConfig } from '../tsconfig/read-config.js';
import { findPackage } from './load-package.js';
import { resolveRequest } from './resolve-request.js';
import { Layout, type LayoutOptions } from './layout.js';
import { settingsOfNode } from './like-node.js';
import { findOrigin, shareOrigin } from './origins.js';
import { createContext, type Origin, type Step } from './context.js';
import { fallBack } from './fallback.js';
import { baseOf } from './policy.js';
import { createProjects } from './tsconfig-extends.js';
import {
  type FileOutcome,
  type Outcome,
  type ResolveRequest,
  unresolved,
  type Unresolved
} from './outcome.js';
import { isPath, packageNameOf } from './specifier.js';

export interface ResolverSetup extends LayoutOptions {
  readonly contentCache: ContentCache;
  readonly lifetime: Lifetime;
  /** What the host would make of other options. */
  createSettings?(options: RollupNodeResolveOptions): Settings;
  onIgnoredConfig?(ignored: IgnoredConfig): void;
  onFile?(outcome: FileOutcome, request: ResolveRequest): void;
}

interface Caches {
  layout: Layout;
  origins: Cache<string | undefined, Origin>;
}

export function fatalOutcome(error: unknown): Unresolved {
  if (!isFatalError(error)) throw error;
  return unresolved(error.fatalCode, { reason: 'fatal', message: error.message });
}

const newComputation = (shared: Layout): Layout => shared.using(new TrackedFs(shared.fs.fileSystem, []));

const failsAlike = (failure: Unresolved, other: Outcome): boolean =>
  other.kind === 'unresolved' &&
  other.cause.reason === failure.cause.reason &&
  other.absentTarget?.id === failure.absentTarget?.id;

/** The resolver core: the algorithm behind its caches. */
export class Resolver {
  readonly settings: Settings;
  readonly preserveSymlinks: boolean;
  readonly view: DiskView<Caches>;

  constructor(private readonly setup: ResolverSetup) {
    this.settings = setup.settings;
    this.preserveSymlinks = setup.preserveSymlinks;
    this.view = new DiskView(setup.settings.disk, setup.contentCache, setup.lifetime, (fs) => {
      const layout = new Layout(setup, fs);
      const projects = createProjects(layout, (ignored) => setup.onIgnoredConfig?.(ignored));
      const latest = new Map<PathNode, Origin>();
      const origins: Caches['origins'] = new Cache((inner, importer) =>
        shareOrigin(latest, findOrigin(layout.using(inner), importer || undefined, projects))
      );
      return { layout, origins };
    });
  }

  /** For looks at the disk that no answer depends on. */
  get layout(): Layout {
    return this.view.open(false).layout;
  }

  /** Its `fs` collects the dependencies of one computation. */
  trackingLayout(): Layout {
    return newComputation(this.view.open(true).layout);
  }

  originOf(importer: string | undefined): Origin {
    const { layout, origins } = this.view.open(false);
    return origins.get(layout.fs, importer);
  }

  /** With `dependencies`, it adds to them all that the outcome depends on. */
  resolve(request: ResolveRequest, dependencies?: Tracked[]): Outcome {
    const outcome = this.confirmed(request, false, dependencies);
    if (this.settings.fallback === undefined) return outcome;
    const resolveTarget = (target: ResolveRequest): Outcome => this.confirmed(target, true, dependencies);
    return fallBack(this.settings, request, outcome, undefined, resolveTarget);
  }

  /** The file that a specifier leads to from `rootDir`. */
  fileOf(specifier: string, isRequire: boolean): string | undefined {
    const outcome = this.resolve({ specifier, importer: undefined, isRequire, isEntry: false });
    return outcome.kind === 'file' ? outcome.path : undefined;
  }

  /** Like `resolve`, but quicker for a failure, which it does not check against the disk. */
  peek(request: ResolveRequest): Outcome {
    return this.settings.fallback ? this.resolve(request) : this.attempt(request, false);
  }

  /** Notes each step. */
  trace(request: ResolveRequest): { outcome: Outcome; steps: Step[] } {
    const steps: Step[] = [];
    const outcome = this.attempt(request, false, undefined, steps);
    const resolveTarget = (target: ResolveRequest): Outcome => this.attempt(target, true, undefined, steps);
    return { outcome: fallBack(this.settings, request, outcome, steps, resolveTarget), steps };
  }

  /** The manifest of an installed package. */
  findManifest(name: string, importer: string | undefined): Manifest | null {
    if (name === '' || isPath(name) || packageNameOf(name) !== name) return null;
    const origin = this.originOf(importer);
    const context = createContext(this.layout, origin, { importer, isRequire: false, isEntry: false });
    return findPackage(context, name, baseOf(context, name, origin.directory));
  }

  /** A resolver that knows nothing yet, with some of the options changed. */
  variant(changes?: RollupNodeResolveOptions, preserveSymlinks: boolean = this.preserveSymlinks): Resolver {
    const { options, rootDir } = this.settings;
    const settings =
      changes && (this.setup.createSettings ?? createSettings)({ ...options, rootDir, ...changes });
    return this.withSettings(settings ?? this.settings, preserveSymlinks);
  }

  /** A resolver that picks the files that Node would. */
  likeNode(): Resolver {
    return this.withSettings(settingsOfNode(this.settings));
  }

  private withSettings(settings: Settings, preserveSymlinks: boolean = this.preserveSymlinks): Resolver {
    const { contentCache, createSettings } = this.setup;
    return new Resolver({ settings, preserveSymlinks, contentCache, createSettings, lifetime: 'manual' });
  }

  /** Plugins write files during a build, so only the disk itself can make a failure final. */
  private confirmed(request: ResolveRequest, prefersPackages: boolean, dependencies?: Tracked[]): Outcome {
    const outcome = this.attempt(request, prefersPackages, dependencies);
    if (outcome.kind !== 'unresolved') return outcome;
    const tracked = dependencies ?? [];
    // Run it again to learn which paths it needs. That run has caches of its own, which may have seen a file that a
    // plugin has written since. If it ends in another way, the first caches are stale.
    if (dependencies === undefined && !failsAlike(outcome, this.attempt(request, prefersPackages, tracked)))
      this.view.forgetAll();
    else if (!this.view.forgetIfChanged(tracked.at(-1) as Tracked)) return outcome;
    dependencies?.pop();
    return this.attempt(request, prefersPackages, dependencies);
  }

  private attempt(
    request: ResolveRequest,
    prefersPackages: boolean,
    dependencies?: Tracked[],
    trace?: Step[]
  ): Outcome {
    const { specifier } = request;
    const caches = this.view.open(dependencies !== undefined);
    const layout = dependencies ? newComputation(caches.layout) : caches.layout;
    dependencies?.push(layout.fs);
    try {
      const context = createContext(layout, caches.origins.get(layout.fs, request.importer), request, trace);
      const outcome = resolveRequest(prefersPackages ? { ...context, prefersPackages } : context, specifier);
      if (outcome.kind === 'file' && trace === undefined) this.setup.onFile?.(outcome, request);
      return outcome;
    } catch (error) {
      return fatalOutcome(error);
    }
  }
}
