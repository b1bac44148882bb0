import type { NormalizedInputOptions, RollupLog } from 'rollup';
import type { NodeResolveApi } from '../../types/api.cjs';
import { ContentCache } from '../fs/content-cache.js';
import type { Settings } from '../options/settings.js';
import { Build, type Shared } from './build.js';
import { CallerConfigs } from '../host/caller-config.js';
import type { HostContext, ResolveIdHandler } from '../host/context.js';
import { buildKeyOf, describeHost, type Host, mayBelongToAnyBuild } from '../host/host.js';
import { PackageOwners } from './package-owners.js';
import type { Watcher } from '../rebuilds/watcher.js';
import { loadWatch } from '../rebuilds/load.js';

/** What outlives a build: settings, caches that are checked before use, and the way from a hook call to its build. */
export class Instance implements Shared {
  readonly contentCache: ContentCache = new ContentCache();
  readonly owners: PackageOwners = new PackageOwners();
  readonly said: Set<string> = new Set();
  readonly api: NodeResolveApi;
  readonly resolveId: ResolveIdHandler;
  readonly configs: CallerConfigs = new CallerConfigs();
  /** The builds that will tell us of their end, oldest first. */
  private readonly running: Build[] = [];
  /** Rolldown warns of unresolved imports only after `buildEnd`. */
  private latestEnded: Build | undefined = undefined;
  private readonly builds: WeakMap<object, Build> = new WeakMap();
  private readonly watchers: Map<string, Watcher> = new Map();
  /** For callers that are no build, by what sets their hosts apart. */
  private readonly idle: Map<string, Build> = new Map();
  /** Calls that come with no sign of their origin are taken to be from the latest host. */
  private latestPreservesSymlinks: boolean = false;

  constructor(
    readonly settings: Settings,
    createResolveId: (instance: Instance) => ResolveIdHandler
  ) {
    this.resolveId = createResolveId(this);
    this.api = {
      getPackageInfoForId: (id) => {
        const { packageInfos, resolver } = this.buildOf(undefined);
        return packageInfos.of(this.owners.manifestFor(resolver.layout, id));
      }
    };
  }

  /** Gives undefined for a build that has started before: the alias plugin calls `buildStart` too. */
  start(context: HostContext, options: Partial<NormalizedInputOptions>): Build | undefined {
    const key = buildKeyOf(context);
    const started = this.builds.get(options);
    const isAgain = started !== undefined && !started.isOver && started.host.role === 'listed';
    const build = isAgain
      ? started
      : this.create(context, describeHost(context, this, options, this.configs));
    if (isAgain) build.resolver.view.forgetAll();
    if (key !== undefined) this.builds.set(key, build);
    this.builds.set(options, build);
    return isAgain ? undefined : build;
  }

  /** The build that a hook was called for, even if it is over. */
  find(context: Partial<HostContext> | undefined): Build | undefined {
    const key = buildKeyOf(context);
    return (key && this.builds.get(key)) ?? (mayBelongToAnyBuild(context) ? this.running.at(-1) : undefined);
  }

  /** The build that answers a request. */
  buildOf(context: HostContext | undefined): Build {
    const build = this.find(context);
    if (build !== undefined && !build.isOver) return build;
    const host = describeHost(context, this);
    const preserveSymlinks = host.isVite
      ? host.preserveSymlinks
      : (build?.host.preserveSymlinks ?? this.latestPreservesSymlinks);
    const kind = [preserveSymlinks, host.changesBetweenCalls, host.isRolldown, host.takesLogs].join();
    let idle = this.idle.get(kind);
    if (idle === undefined) this.idle.set(kind, (idle = new Build(this, { ...host, preserveSymlinks })));
    return idle;
  }

  /** `onLog` is not told which build it is called for. Each build picks out the logs about its own imports. */
  hearWarning(warning: RollupLog): void {
    for (const build of [...this.running, this.latestEnded]) build?.hearWarning(warning);
  }

  closeWatcher({ host, watcher }: Build): void {
    watcher?.close();
    if (host.watched !== undefined) this.watchers.delete(host.watched);
  }

  end(build: Build): void {
    this.latestEnded = build.host.isRolldown ? build : undefined;
    const index = this.running.indexOf(build);
    if (index >= 0) this.running.splice(index, 1);
  }

  private create(context: HostContext, host: Host): Build {
    const watcher = host.watched === undefined ? undefined : this.watcherOf(host.watched);
    watcher?.startBuild(context, host.config?.watch ?? {});
    const build = new Build(this, host, watcher);
    if (host.role === 'listed') this.running.push(build);
    this.latestPreservesSymlinks = host.preserveSymlinks;
    this.latestEnded = undefined;
    this.idle.clear();
    return build;
  }

  private watcherOf(config: string): Watcher {
    const watcher = this.watchers.get(config) ?? new (loadWatch().Watcher)(this.settings);
    this.watchers.set(config, watcher);
    return watcher;
  }
}
