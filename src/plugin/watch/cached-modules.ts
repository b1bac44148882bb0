import type { CustomPluginOptions, PluginContext, ResolvedIdMap } from 'rollup';
import type { Outcome } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { type HostContext, importerFileOf, PLUGIN_NAME } from '../context.js';

export interface CachedModule {
  id: string;
  rawId?: string;
  meta: CustomPluginOptions;
  moduleSideEffects: boolean | 'no-treeshake';
  resolvedSources: ResolvedIdMap;
}

/** What we answered for a module. It lives in the module's `meta`, so it is cached and dropped with it. */
interface Receipt {
  answers: Record<string, string>;
  sideEffects?: boolean | null;
}

const REQUIRE = 'r';
const IMPORT = 'i';

function fingerprint(outcome: Outcome): string {
  if (outcome.kind === 'file') return `${outcome.path}${outcome.suffix}:${outcome.sideEffects}`;
  return 'id' in outcome ? `${outcome.kind}:${outcome.id}` : outcome.kind;
}

function contradictsFlag(flag: boolean | null, cached: Pick<CachedModule, 'moduleSideEffects'>): boolean {
  return (flag ?? true) !== Boolean(cached.moduleSideEffects);
}

/** Rollup reuses the resolutions of a cached module. This tells which of them no longer hold, for one build. */
export class CachedModules {
  private readonly sideEffects: Map<string, boolean | null> = new Map();
  private readonly ownReceipts: WeakSet<Receipt> = new WeakSet();

  record(
    context: HostContext,
    importerId: string | undefined,
    specifier: string,
    isRequire: boolean,
    outcome: Outcome
  ): void {
    this.noteSideEffects(outcome);
    const receipt = importerId === undefined ? undefined : this.receiptOf(context, importerId);
    if (receipt) receipt.answers[(isRequire ? REQUIRE : IMPORT) + specifier] = fingerprint(outcome);
  }

  isStale(context: HostContext, resolver: Resolver, module: CachedModule): boolean {
    const receipt = module.meta[PLUGIN_NAME] as Partial<Receipt> | undefined;
    const importer = importerFileOf(module.id, module.rawId);
    const flag = this.flagOf(module.rawId ?? module.id);
    if (receipt?.answers === undefined) {
      if (flag !== undefined && contradictsFlag(flag, module)) return true;
      // What the commonjs plugin made of a `require()` cannot be traced back to its specifier.
      if (
        importer !== undefined &&
        Object.keys(module.resolvedSources).some((source) => source.includes('?commonjs-'))
      )
        return true;
      return this.contradicts(context, resolver, module);
    }
    if (flag !== undefined && receipt.sideEffects !== undefined && flag !== receipt.sideEffects) return true;
    return Object.entries(receipt.answers).some(([key, answer]) => {
      const outcome = resolver.resolve(key.slice(1), importer, key[0] === REQUIRE, false);
      this.noteSideEffects(outcome);
      return fingerprint(outcome) !== answer;
    });
  }

  endBuild(context: PluginContext): void {
    for (const id of context.getModuleIds()) {
      const receipt = this.receiptOf(context, id);
      const flag = this.flagOf(id);
      // The first flag stays: it is the one that the module was transformed with.
      if (receipt && flag !== undefined && !('sideEffects' in receipt)) receipt.sideEffects = flag;
    }
  }

  /** For a module from a build that expected no reuse, and so left no receipt. */
  private contradicts(
    context: HostContext,
    resolver: Resolver,
    { id, rawId, resolvedSources }: CachedModule
  ): boolean {
    return Object.entries(resolvedSources).some(([specifier, cached]) => {
      if (specifier.includes('\0') || (cached.resolvedBy !== PLUGIN_NAME && cached.resolvedBy !== 'rollup'))
        return false;
      const outcome = resolver.resolve(specifier, importerFileOf(id, rawId), false, false);
      this.record(context, id, specifier, false, outcome);
      if (outcome.kind !== 'file') return !cached.external && outcome.kind !== 'empty';
      return outcome.path + outcome.suffix !== cached.id || contradictsFlag(outcome.sideEffects, cached);
    });
  }

  private noteSideEffects(outcome: Outcome): void {
    if (outcome.kind !== 'file') return;
    if (!this.sideEffects.has(outcome.path)) this.sideEffects.set(outcome.path, outcome.sideEffects);
  }

  /** Proxies such as "\0FILE?commonjs-proxy" carry the flag of their file. */
  private flagOf(id: string): boolean | null | undefined {
    return this.sideEffects.get(id.slice(id[0] === '\0' ? 1 : 0).replace(/(?:\?|#[^/\\]*$).*/s, ''));
  }

  private receiptOf(context: HostContext, id: string): Receipt | undefined {
    const module = context.getModuleInfo?.(id);
    if (!module || module.isExternal) return undefined;
    const known = module.meta[PLUGIN_NAME] as Receipt | undefined;
    if (known && this.ownReceipts.has(known)) return known;
    // A copy, because Rollup goes back to the cached one if this build fails.
    const receipt = { ...known, answers: { ...known?.answers } };
    this.ownReceipts.add(receipt);
    return (module.meta[PLUGIN_NAME] = receipt);
  }
}
