import type { PluginContext, RollupLog } from 'rollup';
import { loadBarrels } from '../barrels/load.js';
import type { Lifetime } from '../cache/disk-view.js';
import type { LeftOutImport } from '../diagnostics/bundle/left-out-imports.js';
import type { Chunk } from '../diagnostics/bundle/module-graph.js';
import { loadDiagnostics } from '../diagnostics/load.js';
import type { Failures } from '../diagnostics/noted-failures.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { Sink } from '../diagnostics/sink.js';
import type { ContentCache } from '../fs/content-cache.js';
import { DiskClock } from '../fs/disk-clock.js';
import type { HostContext } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Settings } from '../options/settings.js';
import { PackageInfos } from '../package/package-info.js';
import type { RequireCall } from '../package/require-calls.js';
import { Rebuild } from '../rebuilds/rebuild.js';
import type { Watcher } from '../rebuilds/watcher.js';
import type { ResolveRequest } from '../resolver/outcome.js';
import { Resolver } from '../resolver/resolver.js';
import type { PackageOwners } from './package-owners.js';

/** What the builds of an instance share. */
export interface InstanceState {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: PackageOwners;
  readonly said: Set<string>;
}

/** Loading so many costs a build half a second or so. */
const MANY_MODULES = 500;

function lifetimeFor({ role, changesBetweenCalls }: Host): Lifetime {
  if (role !== 'server') return 'build';
  return changesBetweenCalls ? 'call' : 'turn';
}

/** The state of one build. A dev server or a direct caller gets one too, which keeps nothing for long. */
export class Build {
  readonly settings: Settings;
  readonly packageInfos: PackageInfos;
  readonly rebuild: Rebuild;
  /** Set only where we hear of the build's end. */
  readonly failures: Failures | undefined;
  /** The imports that `externals` has left out. */
  readonly leftOut: LeftOutImport[] = [];
  /** Under `externals`, the calls in each module as the commonjs plugin gets it. */
  readonly requireCalls: Map<string, readonly RequireCall[]> = new Map();
  /** Set where the order in which modules load could be noticed. */
  readonly clock: DiskClock | undefined;
  readonly sink: Sink;
  /** For what an instance says once, however many builds it serves. */
  readonly instanceSink: Sink;
  isOver: boolean = false;
  private cachedResolver: Resolver | undefined = undefined;
  private cachedReporter: Reporter | undefined = undefined;
  private hasListeners: boolean | undefined = undefined;

  constructor(
    private readonly instance: InstanceState,
    readonly host: Host,
    watcher?: Watcher
  ) {
    this.settings = instance.settings;
    this.sink = new Sink(host);
    this.instanceSink = new Sink(host, instance.said);
    this.rebuild = new Rebuild(host, watcher, () => this.resolver);
    this.packageInfos = new PackageInfos(this.settings);
    this.failures = host.role === 'listed' ? new Map() : undefined;
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
  }

  get resolver(): Resolver {
    return (this.cachedResolver ??= this.createResolver());
  }

  /** Whether a plugin could hear the second pass. */
  hasSecondPassListeners(handler: unknown): boolean {
    return (this.hasListeners ??= this.host.hasOtherResolvers(handler));
  }

  trace(context: HostContext, request: ResolveRequest): void {
    this.sink.trace(context, () => loadDiagnostics().describeTrace(this.resolver, request));
  }

  hearWarning(warning: RollupLog): void {
    if (this.host.diagnostics !== 'hidden' && this.failures?.size) this.reporter()?.reportWarning(warning);
  }

  end(context: PluginContext, error: RollupLog | undefined): void {
    if (this.isOver || this.failures === undefined) return;
    try {
      if (error) this.reporter()?.reportError(context, error);
      else if (this.needsReview()) this.reporter()?.review(context);
      if (!error) this.suggestLazyBarrels(context);
    } finally {
      this.isOver = true;
      this.rebuild.end(context, Boolean(error));
      this.resolver.view.forgetAll('turn');
    }
  }

  /** For what shows only in the output. */
  reviewChunks(context: PluginContext, format: string, chunks: () => Chunk[]): void {
    this.cachedReporter?.reviewChunks(context, format, chunks);
  }

  private suggestLazyBarrels(context: PluginContext): void {
    const { host, instanceSink } = this;
    if (this.settings.options.lazyBarrels !== undefined || !host.treeshake) return;
    instanceSink.tell(context, () => {
      const ids = [...context.getModuleIds()];
      const dropped = (ids.length > MANY_MODULES ? ids : []).filter(
        (id) => context.getModuleInfo(id)?.isIncluded === false
      );
      if (dropped.length < MANY_MODULES) return undefined;
      const count = loadBarrels().countSkippable(context, host, this.resolver);
      return count >= MANY_MODULES && instanceSink.isNew('lazyBarrels')
        ? loadDiagnostics().describeSkippableModules(count)
        : undefined;
    });
  }

  private needsReview(): boolean {
    const { duplicates, packages, platform, unresolved } = this.settings;
    if (unresolved === 'error' || duplicates !== 'ignore') return true;
    const mayDeserveLog =
      this.failures?.size ||
      packages ||
      platform === 'browser' ||
      this.rebuild.history.observations.isWorthReview(this.settings);
    return this.host.diagnostics === 'logs' && Boolean(mayDeserveLog);
  }

  private reporter(): Reporter | undefined {
    const { host, resolver, failures, rebuild } = this;
    return (this.cachedReporter ??=
      failures &&
      new (loadDiagnostics().Reporter)(host, this.sink, resolver, failures, rebuild.history.observations));
  }

  private createResolver(): Resolver {
    const { settings, contentCache, owners } = this.instance;
    const { observations, mapsByFile } = this.rebuild.history;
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
