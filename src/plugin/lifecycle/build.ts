import type { PluginContext, RollupLog } from 'rollup';
import { DiskClock } from '../../fs/disk-clock.js';
import type { ContentCache } from '../../fs/content-cache.js';
import type { Settings } from '../../options/settings.js';
import { PackageInfos } from '../../package/package-info.js';
import type { Observer } from '../../resolver/cache/layout.js';
import { Resolver } from '../../resolver/resolver.js';
import type * as reporting from '../reporting/index.js';
import { loadReporting } from '../reporting/load.js';
import { ResolutionCache } from '../cache/cached-resolutions.js';
import { BuildRecord } from '../reporting/build-record.js';
import type { Host } from './host.js';
import type { PackageOwners } from './package-owners.js';
import { View } from './view.js';
import type { Watcher } from '../watch/watcher.js';

/** What the builds of an instance share. */
export interface InstanceState {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: PackageOwners;
}

/** The state of one build. A dev server or a direct caller gets one too, which keeps nothing for long. */
export class Build {
  readonly host: Host;
  readonly settings: Settings;
  readonly view: View;
  readonly packageInfos: PackageInfos;
  /** Set only where we hear of the build's end. */
  readonly record: BuildRecord | undefined;
  readonly resolutionCache: ResolutionCache | undefined;
  /** Set where the order in which modules load could be noticed. */
  readonly clock: DiskClock | undefined;
  readonly watcher: Watcher | undefined;
  /** Whether the host can tell that an importer is still being transformed. */
  readonly seesProbes: boolean;
  isOver: boolean = false;
  private cachedReporter: reporting.Reporter | undefined = undefined;
  private hasListeners: boolean | undefined = undefined;

  constructor({ settings, contentCache, owners }: InstanceState, host: Host, watcher?: Watcher) {
    this.host = host;
    this.settings = settings;
    this.watcher = watcher;
    this.packageInfos = new PackageInfos(settings);
    this.seesProbes = host.role !== 'server' && host.showsProgress;
    this.record = host.role === 'listed' ? new BuildRecord() : undefined;
    this.resolutionCache = host.metaKey === undefined ? undefined : new ResolutionCache(host.metaKey);
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
    const resolver = new Resolver(settings, host.preserveSymlinks, contentCache, this.observer(owners));
    this.view = new View(
      resolver,
      host.role !== 'server' ? 'build' : host.changesBetweenCalls ? 'call' : 'turn'
    );
  }

  /** Whether a plugin could hear the second pass. */
  hasSecondPassListeners(handler: unknown): boolean {
    return (this.hasListeners ??= this.host.hasOtherResolvers(handler));
  }

  /** A plugin that asks while the importer is still being transformed may be about to write a file for it. */
  expectWritesAfterProbe(context: Partial<PluginContext>, importerId: string): void {
    if (context.getModuleInfo?.(importerId)?.code === null) this.view.resolver.forgetMisses();
  }

  hearWarning(warning: RollupLog): void {
    if (this.host.diagnostics !== 'hidden' && this.record?.failures.size)
      this.reporter()?.reportWarning(warning);
  }

  end(context: PluginContext, error: RollupLog | undefined): void {
    if (this.isOver || this.record === undefined) return;
    try {
      const { duplicates, packages, unresolved } = this.settings;
      if (error) this.reporter()?.reportError(context, error);
      else if (
        (this.host.diagnostics === 'logs' && this.record.isWorthReview) ||
        unresolved === 'error' ||
        duplicates !== 'ignore' ||
        packages
      )
        this.reporter()?.review(context);
    } finally {
      this.isOver = true;
      if (!error) this.resolutionCache?.write(context);
      this.watcher?.endBuild(context);
      this.view.reset('turn');
    }
  }

  /** For what some hosts tell only once the chunks are made. */
  reviewChunks(context: PluginContext, chunks: () => reporting.Chunk[]): void {
    this.cachedReporter?.reviewChunks(context, chunks);
  }

  private reporter(): reporting.Reporter | undefined {
    if (this.cachedReporter !== undefined) return this.cachedReporter;
    try {
      const { Reporter } = loadReporting();
      return (this.cachedReporter = new Reporter(this.host, this.record as BuildRecord, this.view));
    } catch (error) {
      // Diagnostics can be done without, but a check that the user has asked for cannot.
      if (this.settings.unresolved === 'error' || this.settings.duplicates === 'error') throw error;
      return undefined;
    }
  }

  private observer(owners: PackageOwners): Observer {
    const { record, watcher, host } = this;
    const identity = Symbol();
    return {
      mapsByFile: host.role === 'listed' ? new Map() : undefined,
      onManifest: (manifest): void => {
        if (manifest.isBroken) record?.brokenManifests.set(manifest.path, manifest);
        if (manifest.rules) record?.overridden.add(manifest.rules.name);
        watcher?.noteManifest(manifest.path, manifest.content.text);
      },
      onConfig: watcher && ((file, text): void => watcher.noteConfig(file, text)),
      onIgnoredConfig: (problem): void => void record?.ignoredConfigs.add(problem),
      onPath: watcher && ((node): void => watcher.notePath(node)),
      onFile: (outcome, specifier, importer): void => {
        owners.note(outcome, identity);
        record?.noteResolved(this.view.resolver, outcome, specifier, importer);
      }
    };
  }
}
