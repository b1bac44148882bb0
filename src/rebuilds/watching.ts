import path from 'node:path';
import type { ResolveIdResult } from 'rollup';
import type { Tracked } from '../cache/dependencies.js';
import type { HostContext } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isRelative } from '../resolver/specifier.js';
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

/** Tells the watcher what one build's answers depend on. */
export class Watching {
  constructor(
    private readonly host: Host,
    private readonly watcher: Watcher,
    private readonly resolver: Resolver
  ) {}

  /** `result` is what the host has made of the outcome. */
  watch(
    context: HostContext,
    request: ResolveRequest,
    outcome: Outcome,
    dependencies: readonly Tracked[],
    result: ResolveIdResult
  ): void {
    const isExternal = endsExternal(this.host, request, outcome, result);
    for (const tracked of dependencies)
      this.watcher.watch(context, tracked, isExternal ? 'external' : 'bundled');
    if (isExternal) this.watchProject(context);
  }

  /** Under `externals`, the project's manifest decides what is external. */
  watchProject(context: HostContext): void {
    if (this.resolver.settings.externals === undefined) return;
    const layout = this.resolver.trackingLayout();
    layout.project();
    this.watcher.watch(context, layout.fs, 'bundled');
  }
}
