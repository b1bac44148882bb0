import path from 'node:path';
import type { PluginContext, ResolveIdResult } from 'rollup';
import type { Tracked } from '../cache/dependencies.js';
import type { HostContext } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isRelative } from '../resolver/specifier.js';
import { History } from './history.js';
import { ResolutionCache } from './resolution-cache.js';
import type { Watcher } from './watcher.js';

/** Whether an import was made external on purpose. An unresolved one that Rollup only warns of was not. */
function endsExternal(
  { isExternal }: Host,
  { specifier, importer }: ResolveRequest,
  outcome: Outcome,
  result: ResolveIdResult
): boolean {
  if (outcome.kind === 'builtin' || outcome.kind === 'external' || result === false) return true;
  if (result) return typeof result === 'object' && Boolean(result.external);
  if (outcome.kind !== 'unresolved' || importer === undefined) return false;
  return Boolean(
    isExternal?.(isRelative(specifier) ? path.resolve(importer, '..', specifier) : specifier, importer, true)
  );
}

/** What one build takes over from the builds before it, and what it leaves for the next. */
export class Rebuild {
  /** Set where the host may cache modules. */
  readonly cache: ResolutionCache | undefined;
  private cachedHistory: History | undefined = undefined;

  constructor(
    readonly host: Host,
    readonly watcher: Watcher | undefined,
    readonly resolverOf: () => Resolver
  ) {
    this.cache = host.metaKey === undefined ? undefined : new ResolutionCache(host.metaKey, this);
  }

  /** A rebuild looks at the disk at first use, which is after the `buildStart` hooks that generate files. */
  get history(): History {
    return (this.cachedHistory ??= this.watcher?.takeHistory() ?? new History());
  }

  /** A list for the resolver to fill, if anything is watched. */
  newDependencies(): Tracked[] | undefined {
    return this.watcher && [];
  }

  /** Has the watcher follow what an answer depends on. `result` is what the host has made of it. */
  watch(
    context: HostContext,
    request: ResolveRequest,
    outcome: Outcome,
    dependencies: readonly Tracked[],
    result: ResolveIdResult
  ): void {
    const isExternal = endsExternal(this.host, request, outcome, result);
    for (const tracked of dependencies)
      this.watcher?.watch(context, tracked, isExternal ? 'external' : 'bundled');
    if (isExternal) this.watchProject(context);
  }

  /** Under `externals`, the project's manifest decides what is external. */
  watchProject(context: HostContext): void {
    const resolver = this.resolverOf();
    if (this.watcher === undefined || resolver.settings.externals === undefined) return;
    const layout = resolver.trackingLayout();
    layout.project();
    this.watcher.watch(context, layout.fs, 'bundled');
  }

  end(context: PluginContext, hasFailed: boolean): void {
    if (!hasFailed) this.cache?.write(context);
    this.watcher?.endBuild(context, hasFailed);
    // A watcher that is closed during an `options` hook tells no plugin, and finishes the build but for its output.
    // So polling waits for `renderStart` where that will come: https://github.com/rollup/rollup/blob/master/src/watch/watch.ts
    const { config } = this.host;
    if (hasFailed || config === undefined || config.watch.skipWrite) this.watcher?.startPolling();
  }
}
