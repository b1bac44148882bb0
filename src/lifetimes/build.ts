import path from 'node:path';
import type { NormalizedOutputOptions, OutputBundle, PluginContext, RollupLog } from 'rollup';
import type { Lifetime } from '../cache/disk-view.js';
import type { Decider } from '../diagnostics/decide.js';
import type { Moment, Output, Signs } from '../diagnostics/facts/facts.js';
import { Notes } from '../diagnostics/facts/notes.js';
import { Observations } from '../diagnostics/facts/observations.js';
import { rulesDue } from '../diagnostics/rule-table.js';
import { Sink } from '../diagnostics/sink.js';
import type { ContentCache } from '../fs/content-cache.js';
import { DiskClock } from '../fs/disk-clock.js';
import type { Host } from '../host/host.js';
import type { Settings } from '../options/settings.js';
import { PackageInfos } from '../package/package-info.js';
import { History } from '../rebuilds/history.js';
import { ResolutionCache } from '../rebuilds/resolution-cache.js';
import type { Watcher } from '../rebuilds/watcher.js';
import { Watching } from '../rebuilds/watching.js';
import { Resolver } from '../resolver/resolver.js';
import type { PackageOwners } from './package-owners.js';

/** What the builds of an instance share. */
export interface Shared {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: PackageOwners;
  readonly said: Set<string>;
}

function lifetimeFor({ role, changesBetweenCalls }: Host): Lifetime {
  if (role !== 'server') return 'build';
  return changesBetweenCalls ? 'call' : 'turn';
}

/** What a build makes at its first import, which is after the `buildStart` hooks that generate files. */
interface Parts {
  readonly observations: Observations;
  readonly resolver: Resolver;
  /** Set in watch mode. */
  readonly watching: Watching | undefined;
  /** Set where the host may cache modules. */
  readonly cache: ResolutionCache | undefined;
}

/** The state of one build. A dev server or a direct caller gets one too, which keeps nothing for long. */
export class Build {
  readonly settings: Settings;
  readonly packageInfos: PackageInfos;
  /** Set only where we hear of the build's end. */
  readonly notes: Notes | undefined;
  /** Set for as long as the order in which modules load could be noticed. */
  clock: DiskClock | undefined;
  readonly sink: Sink;
  isOver: boolean = false;
  private madeParts: Parts | undefined = undefined;
  private decider: Decider | undefined = undefined;

  constructor(
    private readonly shared: Shared,
    readonly host: Host,
    readonly watcher?: Watcher
  ) {
    this.settings = shared.settings;
    this.sink = new Sink(host, shared.said);
    this.packageInfos = new PackageInfos(this.settings);
    this.notes = host.role === 'listed' ? new Notes() : undefined;
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
  }

  get parts(): Parts {
    return (this.madeParts ??= this.makeParts());
  }

  get resolver(): Resolver {
    return this.parts.resolver;
  }

  stopClock(): void {
    this.clock = undefined;
  }

  start(context: PluginContext, isMisplaced: boolean): void {
    const { settings, contentCache } = this.shared;
    // The build's own resolver must not look at the disk yet.
    const resolverOf = (): Resolver =>
      new Resolver({ settings, contentCache, preserveSymlinks: false, lifetime: 'manual' });
    this.advise(context, { when: 'start', isMisplaced }, resolverOf);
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
      if (error) this.explain(context, error);
      else this.advise(context, { when: 'end' });
    } finally {
      this.isOver = true;
      if (!error) this.parts.cache?.write(context);
      this.watcher?.endBuild(context, Boolean(error));
      // A watcher that is closed during an `options` hook tells no plugin, and finishes the build but for its output.
      // So polling waits for `renderStart` where that will come: https://github.com/rollup/rollup/blob/master/src/watch/watch.ts
      const { config } = this.host;
      if (error || config === undefined || config.watch.skipWrite) this.watcher?.startPolling();
      this.resolver.view.forgetAll('turn');
    }
  }

  /** `resolverOf` gives the resolver that answers as the host does. */
  endOutput(
    context: PluginContext,
    options: NormalizedOutputOptions,
    bundle: OutputBundle,
    resolverOf: () => Resolver
  ): void {
    const { dir, file, format, globals, interop, paths, preserveModules } = options;
    this.watcher?.noteOutput(
      Object.keys(bundle).map((name) => path.resolve(dir ?? path.dirname(file ?? ''), name))
    );
    if (this.notes === undefined) return;
    const isFirstOutput = this.notes.formats.push(format) === 1;
    const chunks = Object.values(bundle).filter((item) => item.type === 'chunk');
    const output: Output = { format, globals, interop, paths, preserveModules, chunks };
    // Since `buildEnd`, the build's resolver reads the disk anew in each turn. A fresh copy reads each path only once.
    this.advise(context, { when: 'output', output, isFirstOutput }, () => resolverOf().variant());
  }

  /** Runs the rules that are due, and has the sink deliver what they find. */
  private advise(
    context: PluginContext,
    moment: Moment,
    resolverOf: () => Resolver = () => this.resolver
  ): void {
    const { host, notes = new Notes(), settings } = this;
    const observations = moment.when === 'start' ? new Observations() : this.parts.observations;
    const signs: Signs = {
      ...moment,
      host,
      notes,
      observations,
      settings,
      moduleIds: () => [...context.getModuleIds()]
    };
    const rules = rulesDue(signs);
    if (rules.length === 0) return;
    const resolver = resolverOf();
    this.sink.tell(
      context,
      (diagnostics) => (this.decider ??= new diagnostics.Decider()).decide(context, signs, resolver, rules),
      { resolver, about: moment.problem, isEnforced: rules.some(({ isEnforced }) => isEnforced) }
    );
  }

  private explain(context: PluginContext, error: RollupLog): void {
    const { message } = error;
    this.advise(context, { when: 'error', problem: error });
    const added = error.message.slice(message.length).trim();
    // Rolldown shows `buildEnd` a copy of the error, but passes on what that hook throws.
    if (added !== '' && this.host.isRolldown) throw Object.assign(new Error(added), { stack: added });
  }

  private makeParts(): Parts {
    const { host, watcher } = this;
    const { settings, contentCache, owners } = this.shared;
    const history = watcher?.takeHistory() ?? new History();
    const { observations } = history;
    const identity = Symbol();
    const resolver = new Resolver({
      settings,
      contentCache,
      preserveSymlinks: host.preserveSymlinks,
      lifetime: lifetimeFor(host),
      onManifest: (manifest) => observations.noteManifest(manifest),
      onIgnoredConfig: (ignored) => void observations.ignoredConfigs.set(ignored.problem, ignored),
      onFile(outcome, request): void {
        owners.note(outcome, identity);
        if (host.role === 'listed') observations.noteFile(settings.disk, outcome, request);
      }
    });
    const watching = watcher && new Watching(host, watcher, resolver);
    const { metaKey } = host;
    const cache =
      metaKey === undefined ? undefined : new ResolutionCache(metaKey, host, history, resolver, watching);
    return { observations, resolver, watching, cache };
  }
}
