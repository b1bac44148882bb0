import type { PluginContext } from 'rollup';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { withoutProxy } from '../host/commonjs.js';
import { importerFileOf } from '../host/context.js';
import type { History } from './history.js';
import type { Host } from '../host/host.js';
import { type CachedModule, type CachedResolutions, fingerprint, keyOf } from './format.js';
import { openResolutions } from './migrate.js';
import type { Watching } from './watching.js';

const UNRESOLVED = 'unresolved';

/** Checks the cached resolutions that a build is given, and writes those for the next. */
export class ResolutionCache {
  private readonly answered: Map<string | undefined, CachedResolutions['answers']> = new Map();
  /** Those of the cached modules that were used as they were. */
  private readonly kept: Map<string, CachedResolutions> = new Map();

  constructor(
    private readonly key: string,
    private readonly host: Host,
    private readonly history: History,
    private readonly resolver: Resolver,
    private readonly watching: Watching | undefined
  ) {}

  record(importerId: string | undefined, { specifier, isRequire }: ResolveRequest, outcome: Outcome): void {
    let answers = this.answered.get(importerId);
    if (answers === undefined) this.answered.set(importerId, (answers = {}));
    answers[keyOf(specifier, isRequire)] = this.note(outcome);
  }

  isStale(context: PluginContext, module: CachedModule): boolean {
    const { history, host, resolver } = this;
    const stored = module.meta[this.key] as CachedResolutions | undefined;
    const flag = this.flagOf(module.rawId ?? module.id);
    const resolutions = openResolutions(resolver, host, module, stored, flag);
    if (resolutions === undefined) return true;
    if (flag !== undefined && resolutions.sideEffects !== undefined && flag !== resolutions.sideEffects)
      return true;
    // A strict build must meet each unresolved import again.
    if (resolver.settings.unresolved === 'error' && Object.values(resolutions.answers).includes(UNRESOLVED))
      return true;
    if (!history.verified.has(resolutions) && this.differs(context, module, resolutions)) return true;
    this.kept.set(module.id, resolutions);
    return false;
  }

  write(context: PluginContext): void {
    const { verified } = this.history;
    for (const id of context.getModuleIds()) {
      const module = context.getModuleInfo(id);
      if (!module || module.isExternal) continue;
      const kept = this.kept.get(id);
      const known = kept ?? (module.meta[this.key] as CachedResolutions | undefined);
      const resolutions = this.resolutionsFor(id, known);
      // We were not asked about a cached module that an earlier plugin has vouched for.
      if (known === kept) verified.add(resolutions);
      // Unlike an assignment, this does not throw on a `meta` that another plugin has frozen.
      Reflect.set(module.meta, this.key, resolutions);
    }
  }

  private differs(context: PluginContext, module: CachedModule, { answers }: CachedResolutions): boolean {
    const importer = importerFileOf(module.id, module.rawId);
    return Object.entries(answers).some(([key, answer]) => {
      const request = { specifier: key.slice(1), importer, isRequire: key[0] === 'r', isEntry: false };
      const dependencies = this.watching && [];
      const outcome = this.resolver.resolve(request, dependencies);
      if (this.note(outcome) !== answer) return true;
      const result = answer === UNRESOLVED ? null : module.resolvedSources[request.specifier];
      if (dependencies) this.watching?.watch(context, request, outcome, dependencies, result);
      return false;
    });
  }

  private resolutionsFor(id: string, known: CachedResolutions | undefined): CachedResolutions {
    const fresh = this.answered.get(id);
    if (known?.sideEffects !== undefined && fresh === undefined) return known;
    const answers = known && fresh ? { ...known.answers, ...fresh } : (fresh ?? known?.answers ?? {});
    const sideEffects = known?.sideEffects !== undefined ? known.sideEffects : this.flagOf(id);
    return sideEffects === undefined ? { version: 2, answers } : { version: 2, answers, sideEffects };
  }

  /** A proxy of the commonjs plugin, or a file with a query, has the flag of its file. */
  private flagOf(id: string): boolean | null | undefined {
    const { flags } = this.history;
    const flag = flags.get(id);
    return flag !== undefined ? flag : flags.get(withoutProxy(id).replace(/(?:\?|#[^/\\]*$).*/s, ''));
  }

  /** Notes an outcome's flag, and gives its fingerprint. */
  private note(outcome: Outcome): string {
    const { flags } = this.history;
    if (outcome.kind === 'file' && !flags.has(outcome.path)) flags.set(outcome.path, outcome.sideEffects);
    return fingerprint(outcome);
  }
}
