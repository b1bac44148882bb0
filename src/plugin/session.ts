import type { NormalizedInputOptions, PluginContext, WatcherOptions } from 'rollup';
import type { PackageInfo } from '../../types/api.cjs';
import { loadPluginutils, loadWatch } from '../lazy.js';
import type { Settings } from '../options/settings.js';
import { packageInfoOf } from '../package/package-info.js';
import type { Observer } from '../resolver/layout.js';
import { Resolver } from '../resolver/resolver.js';
import { Advisor } from './advisor.js';
import { type HostContext, isRolldown } from './context.js';
import { RequireOrder } from './require-order.js';
import { readText } from '../fs/read-text.js';
import type * as watch from './watch/index.js';

/** The state of one plugin instance. It decides how long the resolver may trust what it knows. */
export class Session {
  readonly settings: Settings;
  requireOrder: RequireOrder | undefined = undefined;
  entries: readonly string[] = [];
  /** Outlives the build, since Rolldown reports unresolved imports after `buildEnd`. */
  latestAdvisor: Advisor | undefined = undefined;
  /** Set only in a build whose modules may come from, or go into, Rollup's cache. */
  cachedModules: watch.CachedModules | undefined = undefined;
  watcher: watch.Watcher | undefined = undefined;
  /** What the `options` hook saw and `buildStart` does not. */
  watchOptions: WatcherOptions = {};
  hasCache: boolean = false;
  /** For Vite and Rolldown, which do not tell `buildStart`. */
  hostPreservesSymlinks: boolean | undefined = undefined;
  /** Maps a file that Vite has pre-bundled to its source. */
  sourceOf: ((file: string) => string | undefined) | undefined = undefined;
  private resolver: Resolver;
  /** The folder of the manifest that speaks for a file, where that may not be the nearest one. */
  private readonly owners: Map<string, string> = new Map();
  private runningBuilds: number = 0;
  private isExpiryScheduled: boolean = false;

  constructor(settings: Settings, preserveSymlinks: boolean = false) {
    this.settings = settings;
    this.resolver = new Resolver(settings, preserveSymlinks, this.observer());
  }

  /** Set only inside a build that will tell us of its end. */
  get advisor(): Advisor | undefined {
    return this.runningBuilds > 0 ? this.latestAdvisor : undefined;
  }

  /** `isListed` is false when another plugin or a dev server calls our hooks by hand. */
  startBuild(context: HostContext, options: Partial<NormalizedInputOptions>, isListed: boolean): void {
    // A build that runs beside this one may still ask about its files.
    if (this.runningBuilds === 0) this.owners.clear();
    if (isListed && this.runningBuilds++ === 0) this.latestAdvisor = new Advisor();
    this.entries = Object.values(options.input ?? []);

    const hasCommonjs =
      isListed && !isRolldown(context) && options.plugins?.some(({ name }) => name === 'commonjs');
    this.requireOrder = hasCommonjs ? new RequireOrder(readText) : undefined;
    const isWatching = isListed && context.meta?.watchMode;
    const mayReuse = isListed && !isRolldown(context) && (isWatching || this.hasCache);
    this.cachedModules = mayReuse ? new (loadWatch().CachedModules)() : undefined;
    this.watcher = isWatching ? (this.watcher ?? new (loadWatch().Watcher)()) : undefined;
    this.watcher?.startBuild(context, this.watchOptions);

    const preserveSymlinks = this.hostPreservesSymlinks ?? Boolean(options.preserveSymlinks);
    this.resolver = new Resolver(this.settings, preserveSymlinks, this.observer());
  }

  endBuild(context: PluginContext): void {
    this.cachedModules?.endBuild(context);
    this.watcher?.endBuild(context);
    this.runningBuilds = Math.max(this.runningBuilds - 1, 0);
    if (this.runningBuilds > 0) return;
    this.cachedModules = undefined;
    this.resolver.forgetAll();
  }

  /**
   * The resolver, as fresh as the host needs. Files appear while other code runs, so misses last for one
   * turn of the event loop. Outside a build nothing will announce a change, so nothing lasts longer.
   */
  resolverFor(context: HostContext | undefined): Resolver {
    if (this.advisor === undefined && context?.meta?.watchMode) {
      this.resolver.forgetAll();
    } else if (!this.isExpiryScheduled) {
      this.isExpiryScheduled = true;
      setImmediate(this.expire);
    }
    return this.resolver;
  }

  /** A plugin that asks while the importer is still being transformed may be about to write a file for it. */
  expectWritesAfterProbe(context: HostContext, importerId: string): void {
    if (this.advisor === undefined || context.getModuleInfo === undefined || isRolldown(context)) return;
    if (context.getModuleInfo(importerId)?.code === null) this.resolver.forgetMisses();
  }

  packageInfoFor(id: string): PackageInfo | undefined {
    if (typeof id !== 'string' || id.includes('\0')) return undefined;
    const resolver = this.resolverFor(undefined);
    const file = resolver.fileOf(id.includes('?') ? loadPluginutils().stripAttributes(id) : id);
    if (file === undefined) return undefined;
    const source = this.sourceOf?.(file.path);
    if (source !== undefined) return this.packageInfoFor(source);
    const { layout } = resolver;
    const owner = this.owners.get(file.path);
    const manifest =
      owner === undefined ? layout.scopeOf(file.parent ?? file) : layout.manifestAt(layout.fs.nodeAt(owner));
    return packageInfoOf(manifest, this.settings);
  }

  private readonly expire = (): void => {
    this.isExpiryScheduled = false;
    if (this.advisor === undefined) this.resolver.forgetAll();
    else this.resolver.forgetMisses();
  };

  private observer(): Observer {
    return {
      carriers: this.runningBuilds > 0 ? new Map() : undefined,
      onManifest: (manifest): void => {
        if (manifest.isBroken) this.advisor?.noteBrokenManifest(manifest);
        this.watcher?.noteFile(manifest.path);
      },
      onConfig: (file): void => this.watcher?.noteFile(file),
      onPath: this.watcher && ((node): void => this.watcher?.notePath(node)),
      onFile: (outcome, specifier, importer): void => {
        const { node, owner } = outcome.found;
        if (owner !== null && (owner !== node.parent?.scope || node.path !== outcome.path)) {
          this.owners.set(outcome.path, owner.directory.path);
        }
        this.advisor?.noteSuccess(outcome, specifier, importer);
      }
    };
  }
}
