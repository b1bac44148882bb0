import type { PluginContext, ResolveIdResult, RollupLog } from 'rollup';
import type { Lifetime } from '../cache/disk-view.js';
import type { ContentCache } from '../fs/content-cache.js';
import { DiskClock } from '../fs/disk-clock.js';
import type { Settings } from '../options/settings.js';
import { PackageInfos } from '../package/package-info.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Tracked } from '../cache/dependencies.js';
import { TrackedFs } from '../cache/tracked-fs.js';
import { Resolver } from '../resolver/resolver.js';
import { ResolutionCache } from './cache/resolution-cache.js';
import type { HostContext } from '../host/context.js';
import type { Failures } from '../diagnostics/noted-failures.js';
import type { Chunk } from '../diagnostics/bundle/graph-modules.js';
import { loadDiagnostics } from '../diagnostics/load.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { Sink } from '../diagnostics/sink.js';
import { endsExternal } from './second-pass.js';
import type { Watcher } from './watch/index.js';
import { History } from './lifecycle/history.js';
import type { Host } from '../host/host.js';
import type { PackageOwners } from './package-owners.js';

/** What the builds of an instance share. */
export interface InstanceState {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: PackageOwners;
  readonly said: Set<string>;
}

/** What the builds of a watched config share. */
export interface WatchedState {
  readonly watcher: Watcher;
  history: History;
}

function lifetimeFor({ role, changesBetweenCalls }: Host): Lifetime {
  if (role !== 'server') return 'build';
  return changesBetweenCalls ? 'call' : 'turn';
}

/** The state of one build. A dev server or a direct caller gets one too, which keeps nothing for long. */
export class Build {
  readonly settings: Settings;
  readonly packageInfos: PackageInfos;
  readonly watcher: Watcher | undefined;
  /** Set only where we hear of the build's end. */
  readonly failures: Failures | undefined;
  readonly resolutionCache: ResolutionCache | undefined;
  /** Set where the order in which modules load could be noticed. */
  readonly clock: DiskClock | undefined;
  readonly sink: Sink;
  /** For what an instance says once, however many builds it serves. */
  readonly instanceSink: Sink;
  isOver: boolean = false;
  private readonly watched: WatchedState | undefined;
  private cachedHistory: History | undefined = undefined;
  private cachedResolver: Resolver | undefined = undefined;
  private cachedReporter: Reporter | undefined = undefined;
  private hasListeners: boolean | undefined = undefined;

  constructor(
    private readonly instance: InstanceState,
    readonly host: Host,
    watched?: WatchedState
  ) {
    this.settings = instance.settings;
    this.sink = new Sink(host);
    this.instanceSink = new Sink(host, instance.said);
    this.watched = watched;
    this.watcher = watched?.watcher;
    this.packageInfos = new PackageInfos(this.settings);
    this.failures = host.role === 'listed' ? new Map() : undefined;
    this.resolutionCache = host.metaKey === undefined ? undefined : new ResolutionCache(host.metaKey, this);
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
  }

  /** A rebuild looks at the disk at first use, which is after the `buildStart` hooks that generate files. */
  get history(): History {
    if (this.cachedHistory === undefined && this.watched?.watcher.takeChange())
      this.watched.history = new History();
    return (this.cachedHistory ??= this.watched?.history ?? new History());
  }

  get resolver(): Resolver {
    return (this.cachedResolver ??= this.createResolver());
  }

  /** Whether a plugin could hear the second pass. */
  hasSecondPassListeners(handler: unknown): boolean {
    return (this.hasListeners ??= this.host.hasOtherResolvers(handler));
  }

  /** Has the watcher follow what an answer depends on. `result` is what the host has made of it. */
  watch(
    context: HostContext,
    request: ResolveRequest,
    outcome: Outcome,
    tracked: Tracked[],
    result: ResolveIdResult
  ): void {
    if (this.watcher === undefined) return;
    const isExternal = endsExternal(this.host, request, outcome, result);
    for (const one of tracked) this.watcher.watch(context, one, isExternal ? 'external' : 'bundled');
    if (isExternal) this.watchProject(context);
  }

  /** Under `externals`, the project's manifest decides what is external. */
  watchProject(context: HostContext): void {
    if (this.watcher === undefined || this.settings.externals === undefined) return;
    const shared = this.resolver.view.open(true).layout;
    const layout = shared.using(new TrackedFs(shared.fs.fileSystem, []));
    layout.project();
    this.watcher.watch(context, layout.fs, 'bundled');
  }

  hearWarning(warning: RollupLog): void {
    if (this.host.diagnostics !== 'hidden' && this.failures?.size) this.reporter()?.reportWarning(warning);
  }

  end(context: PluginContext, error: RollupLog | undefined): void {
    if (this.isOver || this.failures === undefined) return;
    try {
      if (error) this.reporter()?.reportError(context, error);
      else if (this.needsReview()) this.reporter()?.review(context);
    } finally {
      this.isOver = true;
      if (!error) this.resolutionCache?.write(context);
      this.watcher?.endBuild(context, Boolean(error));
      this.resolver.view.forgetAll('turn');
    }
  }

  /** For what shows only in the output. */
  reviewChunks(context: PluginContext, format: string, chunks: () => Chunk[]): void {
    this.cachedReporter?.reviewChunks(context, format, chunks);
  }

  private needsReview(): boolean {
    const { duplicates, packages, unresolved } = this.settings;
    if (unresolved === 'error' || duplicates !== 'ignore') return true;
    const mayDeserveLog =
      this.failures?.size || packages || this.history.observations.isWorthReview(this.settings);
    return this.host.diagnostics === 'logs' && Boolean(mayDeserveLog);
  }

  private reporter(): Reporter | undefined {
    const { host, resolver, failures, history } = this;
    return (this.cachedReporter ??=
      failures &&
      new (loadDiagnostics().Reporter)(host, this.sink, resolver, failures, history.observations));
  }

  private createResolver(): Resolver {
    const { settings, contentCache, owners } = this.instance;
    const { observations, mapsByFile } = this.history;
    const isListed = this.host.role === 'listed';
    const identity = Symbol();
    return new Resolver({
      settings,
      contentCache,
      preserveSymlinks: this.host.preserveSymlinks,
      lifetime: lifetimeFor(this.host),
      mapsByFile: isListed ? mapsByFile : undefined,
      onManifest: (manifest) => observations.noteManifest(manifest),
      onIgnoredConfig: (problem) => void observations.ignoredConfigs.add(problem),
      onFile(outcome, request): void {
        owners.note(outcome, identity);
        if (isListed) observations.noteFile(settings.disk, outcome, request);
      }
    });
  }
}
