import path from 'node:path';
import type { NormalizedOutputOptions, OutputBundle, PluginContext, RollupLog } from 'rollup';
import type { Lifetime } from '../cache/disk-view.js';
import type { Moment, Output } from '../diagnostics/facts/facts.js';
import { Notes } from '../diagnostics/facts/notes.js';
import { Observations } from '../diagnostics/facts/observations.js';
import { Sink } from '../diagnostics/sink.js';
import type { ContentCache } from '../fs/content-cache.js';
import { DiskClock } from '../fs/disk-clock.js';
import { absentPeerOf, type Host } from '../host/host.js';
import type { Settings } from '../options/settings.js';
import { PackageInfos } from '../package/package-info.js';
import { Rebuild } from '../rebuilds/rebuild.js';
import type { Watcher } from '../rebuilds/watcher.js';
import { Resolver } from '../resolver/resolver.js';
import type { PackageOwners } from './package-owners.js';

/** What the builds of an instance share. */
export interface InstanceState {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: PackageOwners;
  readonly said: Set<string>;
}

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
  readonly notes: Notes | undefined;
  /** Set where the order in which modules load could be noticed. */
  clock: DiskClock | undefined;
  readonly sink: Sink;
  isOver: boolean = false;
  private cachedResolver: Resolver | undefined = undefined;
  private isReviewed: boolean = false;
  private hasListeners: boolean | undefined = undefined;

  constructor(
    private readonly instance: InstanceState,
    readonly host: Host,
    watcher?: Watcher
  ) {
    this.settings = instance.settings;
    this.sink = new Sink(host, instance.said);
    this.rebuild = new Rebuild(host, watcher, () => this.resolver);
    this.packageInfos = new PackageInfos(this.settings);
    this.notes = host.role === 'listed' ? new Notes() : undefined;
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
  }

  get resolver(): Resolver {
    return (this.cachedResolver ??= this.createResolver());
  }

  /** Whether a plugin could hear the second pass. */
  hasSecondPassListeners(handler: unknown): boolean {
    return (this.hasListeners ??= this.host.hasOtherResolvers(handler));
  }

  /** Collects the facts, runs the rules, and has the sink deliver what they find. */
  advise(context: PluginContext, moment: Moment, given?: Resolver): void {
    const {
      host,
      notes = new Notes(),
      settings,
      instance: { contentCache }
    } = this;
    const { when, problem: about } = moment;
    // The build's own resolver and history begin at first use, after the `buildStart` hooks that generate files.
    const resolver =
      given ??
      (when === 'start'
        ? new Resolver({ settings, contentCache, preserveSymlinks: false, lifetime: 'manual' })
        : this.resolver);
    const isEnforced =
      (when === 'end' || when === 'output') &&
      (settings.unresolved === 'error' || settings.duplicates !== 'ignore' || settings.jail !== undefined);
    const awaitsFormat = when === 'end' && !host.isRolldown && !host.config?.outputs.length;
    const observations = when === 'start' ? new Observations() : this.rebuild.history.observations;
    const build = { host, resolver, notes, observations };
    this.sink.tell(context, ({ collectFacts, decide }) => decide(collectFacts(context, build, moment)), {
      resolver,
      about,
      isEnforced,
      awaitsFormat
    });
  }

  hearWarning(warning: RollupLog): void {
    const [failure] = this.notes?.failures.get(warning.exporter ?? '') ?? [];
    // In logs, advice waits for the end, so that imports with one cause share it.
    if (this.host.diagnostics === 'logs' && !this.isOver) this.notes?.warnings.push(warning);
    else if (failure) this.advise(failure.context as PluginContext, { when: 'warning', problem: warning });
  }

  end(context: PluginContext, error: RollupLog | undefined): void {
    if (this.isOver || this.notes === undefined) return;
    try {
      if (error) return this.explain(context, error);
      this.isReviewed = this.needsReview(context);
      if (this.isReviewed) this.advise(context, { when: 'end' });
    } finally {
      this.isOver = true;
      this.rebuild.end(context, Boolean(error));
      this.resolver.view.forgetAll('turn');
    }
  }

  /** `resolverOf` is for a host that has its own conditions. */
  endOutput(
    context: PluginContext,
    options: NormalizedOutputOptions,
    bundle: OutputBundle,
    resolverOf: () => Resolver = () => this.resolver
  ): void {
    const { dir, file, format, globals, interop, paths, preserveModules } = options;
    this.rebuild.watcher?.noteOutput(
      Object.keys(bundle).map((name) => path.resolve(dir ?? path.dirname(file ?? ''), name))
    );
    if (!this.isReviewed && !this.settings.externals) return;
    this.notes?.formats.push(format);
    const chunks = Object.values(bundle).filter((item) => item.type === 'chunk');
    const output: Output = { format, globals, interop, paths, preserveModules, chunks };
    const isAwaited = this.sink.hasWithheld && this.notes?.formats.length === 1;
    // A variant keeps what it learns of the disk, as the build's own no longer does.
    this.advise(context, { when: 'output', output, isAwaited }, resolverOf().variant());
  }

  private explain(context: PluginContext, error: RollupLog): void {
    const { message } = error;
    this.advise(context, { when: 'error', problem: error });
    const added = error.message.slice(message.length).trim();
    // Rolldown shows `buildEnd` a copy of the error, but passes on what that hook throws.
    if (added !== '' && this.host.isRolldown) throw Object.assign(new Error(added), { stack: added });
  }

  /** Whether any rule could find something. If not, a build that succeeds never loads the diagnostics. */
  private needsReview(context: PluginContext): boolean {
    const { duplicates, jail, packages, platform, unresolved } = this.settings;
    return Boolean(
      unresolved === 'error' ||
      duplicates !== 'ignore' ||
      this.notes?.failures.size ||
      packages ||
      jail ||
      platform === 'browser' ||
      this.rebuild.history.observations.isWorthReview(this.settings) ||
      (this.host.isVite && [...context.getModuleIds()].some(absentPeerOf))
    );
  }

  private createResolver(): Resolver {
    const { settings, contentCache, owners } = this.instance;
    const { observations } = this.rebuild.history;
    const isListed = this.host.role === 'listed';
    const identity = Symbol();
    return new Resolver({
      settings,
      contentCache,
      preserveSymlinks: this.host.preserveSymlinks,
      lifetime: lifetimeFor(this.host),
      onManifest: (manifest) => observations.noteManifest(manifest),
      onIgnoredConfig: (ignored) => void observations.ignoredConfigs.set(ignored.problem, ignored),
      onFile(outcome, request): void {
        owners.note(outcome, identity);
        if (isListed) observations.noteFile(settings.disk, outcome, request);
      }
    });
  }
}
