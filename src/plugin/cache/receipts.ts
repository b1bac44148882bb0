// Rollup reuses the resolutions of a cached module. A receipt holds what we answered for it, so that a later
// build can tell whether that still holds. It lives in the module's `meta`, and is cached and dropped with it.
import type { CustomPluginOptions, PluginContext } from 'rollup';
import type { Outcome } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { importerFileOf, PLUGIN_NAME } from '../context.js';

/** A stored format: users save Rollup's cache to disk. */
export interface Receipt {
  /** Version 1 has no such field. */
  version?: 2;
  /** By "i" for an import or "r" for a `require()`, and the specifier. */
  answers: Record<string, string>;
  /** The flag that the module was transformed with. */
  sideEffects?: boolean | null;
}

export interface CachedModule {
  id: string;
  rawId?: string;
  meta: CustomPluginOptions;
}

interface Answer {
  importerId: string | undefined;
  specifier: string;
  isRequire: boolean;
  outcome: Outcome;
}

export const keyOf = (specifier: string, isRequire: boolean): string => (isRequire ? 'r' : 'i') + specifier;

export function fingerprint(outcome: Outcome): string {
  if (outcome.kind === 'file') return `${outcome.path}${outcome.suffix}:${outcome.sideEffects}`;
  if (outcome.kind === 'unresolved' && outcome.promised)
    return `${outcome.promised.id}:${outcome.promised.sideEffects}`;
  return 'id' in outcome ? `${outcome.kind}:${outcome.id}` : outcome.kind;
}

const hidden = (value: unknown): PropertyDescriptor => ({ value, configurable: true, writable: true });

/** Any build's cache may be used later, but in a plain build other plugins should see the `meta` that upstream leaves. */
const SAVE_HIDDEN = hidden(function (this: Record<string, unknown>): object {
  const names = Object.getOwnPropertyNames(this).filter((name) => name.startsWith(PLUGIN_NAME));
  return { ...this, ...Object.fromEntries(names.map((name) => [name, this[name]])) };
});

/** The receipts of one build. */
export class Receipts {
  private readonly key: string;
  private readonly answers: Answer[] = [];
  /** The first flag that each file was given. */
  private readonly flags: Map<string, boolean | null> = new Map();
  /** Those of the cached modules that were used as they were. */
  private readonly kept: Map<string, Receipt> = new Map();

  private readonly expectsReuse: boolean;

  constructor(key: string, expectsReuse: boolean) {
    this.key = key;
    this.expectsReuse = expectsReuse;
  }

  record(importerId: string | undefined, specifier: string, isRequire: boolean, outcome: Outcome): void {
    this.answers.push({ importerId, specifier, isRequire, outcome });
    this.noteFlag(outcome);
  }

  /** `migrate` brings an older receipt, or the lack of one, up to date. It gives undefined if it cannot. */
  isStale(
    resolver: Resolver,
    module: CachedModule,
    migrate: (old: Receipt | undefined) => Receipt | undefined
  ): boolean {
    let receipt = module.meta[this.key] as Receipt | undefined;
    if (receipt?.version !== 2) {
      receipt = migrate(receipt);
      if (receipt === undefined) return true;
    }
    const flag = this.flagOf(module.rawId ?? module.id);
    if (flag !== undefined && receipt.sideEffects !== undefined && flag !== receipt.sideEffects) return true;
    const importer = importerFileOf(module.id, module.rawId);
    // A strict build must meet each unresolved import again.
    const isStrict = resolver.settings.unresolved === 'error';
    for (const key in receipt.answers) {
      const outcome = resolver.resolve(key.slice(1), importer, key[0] === 'r', false);
      this.noteFlag(outcome);
      if (fingerprint(outcome) !== receipt.answers[key] || (isStrict && outcome.kind === 'unresolved'))
        return true;
    }
    this.kept.set(module.id, receipt);
    return false;
  }

  /** Proxies such as "\0FILE?commonjs-proxy" carry the flag of their file. */
  flagOf(id: string): boolean | null | undefined {
    const flag = this.flags.get(id);
    return flag !== undefined ? flag : this.flags.get(id.replace(/^\0|(?:\?|#[^/\\]*$).*/gs, ''));
  }

  write(context: PluginContext): void {
    const answered = new Map<string | undefined, Receipt['answers']>();
    for (const { importerId, specifier, isRequire, outcome } of this.answers.splice(0)) {
      let answers = answered.get(importerId);
      if (answers === undefined) answered.set(importerId, (answers = {}));
      answers[keyOf(specifier, isRequire)] = fingerprint(outcome);
    }
    for (const id of context.getModuleIds()) {
      const module = context.getModuleInfo(id);
      if (!module || module.isExternal) continue;
      // A receipt is never changed, because the cache that it came from may be used again.
      const known = this.kept.get(id) ?? (module.meta[this.key] as Receipt | undefined);
      const fresh = answered.get(id);
      const receipt: Receipt = {
        version: 2,
        answers: known && fresh ? { ...known.answers, ...fresh } : (fresh ?? known?.answers ?? {})
      };
      const flag = known?.sideEffects !== undefined ? known.sideEffects : this.flagOf(id);
      if (flag !== undefined) receipt.sideEffects = flag;
      if (this.expectsReuse) module.meta[this.key] = receipt;
      else
        Object.defineProperty(
          Object.defineProperty(module.meta, this.key, hidden(receipt)),
          'toJSON',
          SAVE_HIDDEN
        );
    }
  }

  private noteFlag(outcome: Outcome): void {
    if (outcome.kind === 'file' && !this.flags.has(outcome.path))
      this.flags.set(outcome.path, outcome.sideEffects);
  }
}
