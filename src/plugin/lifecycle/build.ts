import type { PluginContext, RollupLog } from 'rollup';
import { DiskClock } from '../../fs/disk-clock.js';
import type { Shelf } from '../../fs/content-cache.js';
import type { Settings } from '../../options/settings.js';
import { PackageInfos } from '../../package/package-info.js';
import type { Observer } from '../../resolver/cache/layout.js';
import { Resolver } from '../../resolver/resolver.js';
import type * as advice from '../reporting/index.js';
import { loadReporting } from '../reporting/load.js';
import { Receipts } from '../cache/cached-resolutions.js';
import { Findings } from '../reporting/build-record.js';
import type { Host } from './host.js';
import type { PackageOwners } from './package-owners.js';
import { View } from './view.js';
import type { Watcher } from '../watch/watcher.js';

/** What an instance lends to its builds. */
export interface Lender {
  readonly settings: Settings;
  readonly shelf: Shelf;
  readonly owners: PackageOwners;
}

/** The state of one build. A dev server or a direct caller gets one too, which keeps nothing for long. */
export class Build {
  readonly host: Host;
  readonly settings: Settings;
  readonly view: View;
  readonly packageInfos: PackageInfos;
  /** Set only where we hear of the build's end. */
  readonly findings: Findings | undefined;
  readonly receipts: Receipts | undefined;
  /** Set where the order in which modules load could be noticed. */
  readonly clock: DiskClock | undefined;
  readonly watcher: Watcher | undefined;
  /** Whether the host can tell that an importer is still being transformed. */
  readonly seesProbes: boolean;
  isOver: boolean = false;
  private advisor: advice.Advisor | undefined = undefined;
  private hasListeners: boolean | undefined = undefined;

  constructor({ settings, shelf, owners }: Lender, host: Host, watcher?: Watcher) {
    this.host = host;
    this.settings = settings;
    this.watcher = watcher;
    this.packageInfos = new PackageInfos(settings);
    this.seesProbes = host.role !== 'server' && host.showsProgress;
    this.findings = host.role === 'listed' ? new Findings() : undefined;
    this.receipts = host.receiptKey === undefined ? undefined : new Receipts(host.receiptKey);
    this.clock = host.showsLoadOrder ? new DiskClock() : undefined;
    const resolver = new Resolver(settings, host.preserveSymlinks, shelf, this.observer(owners));
    this.view = new View(resolver, host.role !== 'server' ? 'build' : host.isRestless ? 'call' : 'turn');
  }

  /** Whether a plugin could hear the second pass. */
  isOverheard(handler: unknown): boolean {
    return (this.hasListeners ??= this.host.hasOtherResolvers(handler));
  }

  /** A plugin that asks while the importer is still being transformed may be about to write a file for it. */
  expectWritesAfterProbe(context: Partial<PluginContext>, importerId: string): void {
    if (context.getModuleInfo?.(importerId)?.code === null) this.view.resolver.forgetMisses();
  }

  hearWarning(warning: RollupLog): void {
    if (this.host.advice !== 'hidden' && this.findings?.failures.size) this.advise()?.explainWarning(warning);
  }

  end(context: PluginContext, error: RollupLog | undefined): void {
    if (this.isOver || this.findings === undefined) return;
    try {
      const { duplicates, packages, unresolved } = this.settings;
      if (error) this.advise()?.explainError(context, error);
      else if (
        (this.host.advice === 'logs' && this.findings.isWorthReview) ||
        unresolved === 'error' ||
        duplicates !== 'ignore' ||
        packages
      )
        this.advise()?.review(context);
    } finally {
      this.isOver = true;
      if (!error) this.receipts?.write(context);
      this.watcher?.endBuild(context);
      this.view.reset('turn');
    }
  }

  /** For what some hosts tell only once the chunks are made. */
  reviewChunks(context: PluginContext, chunks: () => advice.Chunk[]): void {
    this.advisor?.reviewChunks(context, chunks);
  }

  private advise(): advice.Advisor | undefined {
    if (this.advisor !== undefined) return this.advisor;
    try {
      const { Advisor } = loadReporting();
      return (this.advisor = new Advisor(this.host, this.findings as Findings, this.view));
    } catch (error) {
      // Advice can be done without, but a check that the user has asked for cannot.
      if (this.settings.unresolved === 'error' || this.settings.duplicates === 'error') throw error;
      return undefined;
    }
  }

  private observer(owners: PackageOwners): Observer {
    const { findings, watcher, host } = this;
    const identity = Symbol();
    return {
      carriers: host.role === 'listed' ? new Map() : undefined,
      onManifest: (manifest): void => {
        if (manifest.isBroken) findings?.brokenManifests.set(manifest.path, manifest);
        if (manifest.rules) findings?.overridden.add(manifest.rules.name);
        watcher?.noteManifest(manifest.path, manifest.content.text);
      },
      onConfig: watcher && ((file, text): void => watcher.noteConfig(file, text)),
      onIgnoredConfig: (problem): void => void findings?.ignoredConfigs.add(problem),
      onPath: watcher && ((node): void => watcher.notePath(node)),
      onFile: (outcome, specifier, importer): void => {
        owners.note(outcome, identity);
        findings?.noteSuccess(this.view.resolver, outcome, specifier, importer);
      }
    };
  }
}
