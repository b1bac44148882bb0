// Rollup reuses the resolutions of a cached module. A receipt holds what we answered for it, so that a later
// build can tell whether that still holds. It lives in the module's `meta`, and is cached and dropped with it.
import type { CustomPluginOptions, PluginContext } from 'rollup';
import type { Node, Outcome } from '../../resolver/outcome.js';
import { importerFileOf } from '../context.js';
import type { View } from '../lifecycle/view.js';
import { Rounds } from './rounds.js';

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

const UNRESOLVED = 'unresolved';

/** A strict build must meet each unresolved import again. */
const isStrict = ({ resolver }: View): boolean => resolver.settings.unresolved === 'error';

export const keyOf = (specifier: string, isRequire: boolean): string => (isRequire ? 'r' : 'i') + specifier;

export function fingerprint(outcome: Outcome): string {
  if (outcome.kind === 'file') return `${outcome.path}${outcome.suffix}:${outcome.sideEffects}`;
  if (outcome.kind === 'unresolved' && outcome.promised)
    return `${outcome.promised.id}:${outcome.promised.sideEffects}`;
  return 'id' in outcome ? `${outcome.kind}:${outcome.id}` : outcome.kind;
}

/** The receipts of one build. */
export class Receipts {
  private readonly key: string;
  private readonly unsorted: Answer[] = [];
  private readonly answered: Map<string | undefined, Receipt['answers']> = new Map();
  private readonly fingerprints: Map<Outcome, string> = new Map();
  /** The first flag that each file was given. */
  private readonly flags: Map<string, boolean | null> = new Map();
  /** Those of the cached modules that were used as they were. */
  private readonly kept: Map<string, Receipt> = new Map();
  private readonly rounds: Rounds = new Rounds();

  constructor(key: string) {
    this.key = key;
  }

  record(importerId: string | undefined, specifier: string, isRequire: boolean, outcome: Outcome): void {
    this.unsorted.push({ importerId, specifier, isRequire, outcome });
  }

  /** `migrate` brings an older receipt, or the lack of one, up to date. It gives undefined if it cannot. */
  isStale(
    view: View,
    module: CachedModule,
    migrate: (old: Receipt | undefined) => Receipt | undefined
  ): boolean | Promise<boolean> {
    let receipt = module.meta[this.key] as Receipt | undefined;
    if (receipt?.version !== 2) {
      receipt = migrate(receipt);
      if (receipt === undefined) return true;
    }
    const flag = this.flagOf(module.rawId ?? module.id);
    if (flag !== undefined && receipt.sideEffects !== undefined && flag !== receipt.sideEffects) return true;
    if (isStrict(view) || !Object.values(receipt.answers).includes(UNRESOLVED))
      return this.differs(view, module, receipt, undefined);
    return this.rounds.next().then((confirmed) => this.differs(view, module, receipt, confirmed));
  }

  /** Proxies such as "\0FILE?commonjs-proxy" carry the flag of their file. */
  flagOf(id: string): boolean | null | undefined {
    this.sortAnswers();
    const flag = this.flags.get(id);
    return flag !== undefined ? flag : this.flags.get(id.replace(/^\0|(?:\?|#[^/\\]*$).*/gs, ''));
  }

  write(context: PluginContext): void {
    const { key } = this;
    for (const id of context.getModuleIds()) {
      const module = context.getModuleInfo(id);
      if (!module || module.isExternal) continue;
      const { meta } = module;
      const known = this.kept.get(id) ?? (meta[key] as Receipt | undefined);
      // Unlike an assignment, this does not throw on a `meta` that another plugin has frozen.
      Reflect.set(meta, key, this.receiptFor(id, known));
    }
  }

  private differs(
    view: View,
    module: CachedModule,
    receipt: Receipt,
    confirmed: Set<Node> | undefined
  ): boolean {
    const resolver = view.current();
    const importer = importerFileOf(module.id, module.rawId);
    const { answers } = receipt;
    for (const key in answers) {
      const specifier = key.slice(1);
      const isRequire = key[0] === 'r';
      if (
        confirmed &&
        answers[key] === UNRESOLVED &&
        resolver.surelyFails({ specifier, importer, isRequire, isEntry: false }, confirmed)
      )
        continue;
      const outcome = resolver.resolve(specifier, importer, isRequire, false);
      if (this.note(outcome) !== answers[key] || (outcome.kind === UNRESOLVED && isStrict(view))) return true;
    }
    this.kept.set(module.id, receipt);
    return false;
  }

  /** A receipt is never changed, because the cache that it came from may be used again. */
  private receiptFor(id: string, known: Receipt | undefined): Receipt {
    this.sortAnswers();
    const fresh = this.answered.get(id);
    const receipt: Receipt = {
      version: 2,
      answers: known && fresh ? { ...known.answers, ...fresh } : (fresh ?? known?.answers ?? {})
    };
    const flag = known?.sideEffects !== undefined ? known.sideEffects : this.flagOf(id);
    if (flag !== undefined) receipt.sideEffects = flag;
    return receipt;
  }

  private sortAnswers(): void {
    if (this.unsorted.length === 0) return;
    for (const { importerId, specifier, isRequire, outcome } of this.unsorted.splice(0)) {
      let answers = this.answered.get(importerId);
      if (answers === undefined) this.answered.set(importerId, (answers = {}));
      answers[keyOf(specifier, isRequire)] = this.note(outcome);
    }
  }

  /** Notes an outcome's flag, and gives its fingerprint. */
  private note(outcome: Outcome): string {
    let known = this.fingerprints.get(outcome);
    if (known === undefined) {
      this.fingerprints.set(outcome, (known = fingerprint(outcome)));
      if (outcome.kind === 'file' && !this.flags.has(outcome.path))
        this.flags.set(outcome.path, outcome.sideEffects);
    }
    return known;
  }
}
