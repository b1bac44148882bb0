// Rollup reuses the resolutions of a cached module. A receipt holds what we answered for it, so that a later
// build can tell whether that still holds. It lives in the module's `meta`, and is cached and dropped with it.
import type { CustomPluginOptions, PluginContext } from 'rollup';
import type { Node, Outcome } from '../../resolver/outcome.js';
import { importerFileOf } from '../context.js';
import type { View } from '../lifecycle/view.js';
import { Rounds } from './rounds.js';

/** A stored format: users save Rollup's cache to disk. */
export interface CachedResolutions {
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
  if (outcome.kind === 'unresolved' && outcome.absentTarget)
    return `${outcome.absentTarget.id}:${outcome.absentTarget.sideEffects}`;
  return 'id' in outcome ? `${outcome.kind}:${outcome.id}` : outcome.kind;
}

/** The receipts of one build. */
export class ResolutionCache {
  private readonly key: string;
  private readonly unsorted: Answer[] = [];
  private readonly answered: Map<string | undefined, CachedResolutions['answers']> = new Map();
  private readonly fingerprints: Map<Outcome, string> = new Map();
  /** The first flag that each file was given. */
  private readonly flags: Map<string, boolean | null> = new Map();
  /** Those of the cached modules that were used as they were. */
  private readonly kept: Map<string, CachedResolutions> = new Map();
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
    migrate: (old: CachedResolutions | undefined) => CachedResolutions | undefined
  ): boolean | Promise<boolean> {
    let resolutions = module.meta[this.key] as CachedResolutions | undefined;
    if (resolutions?.version !== 2) {
      resolutions = migrate(resolutions);
      if (resolutions === undefined) return true;
    }
    const flag = this.flagOf(module.rawId ?? module.id);
    if (flag !== undefined && resolutions.sideEffects !== undefined && flag !== resolutions.sideEffects)
      return true;
    if (isStrict(view) || !Object.values(resolutions.answers).includes(UNRESOLVED))
      return this.differs(view, module, resolutions, undefined);
    return this.rounds.next().then((confirmed) => this.differs(view, module, resolutions, confirmed));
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
      const known = this.kept.get(id) ?? (meta[key] as CachedResolutions | undefined);
      // Unlike an assignment, this does not throw on a `meta` that another plugin has frozen.
      Reflect.set(meta, key, this.resolutionsFor(id, known));
    }
  }

  private differs(
    view: View,
    module: CachedModule,
    resolutions: CachedResolutions,
    confirmed: Set<Node> | undefined
  ): boolean {
    const resolver = view.current();
    const importer = importerFileOf(module.id, module.rawId);
    const { answers } = resolutions;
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
    this.kept.set(module.id, resolutions);
    return false;
  }

  /** A receipt is never changed, because the cache that it came from may be used again. */
  private resolutionsFor(id: string, known: CachedResolutions | undefined): CachedResolutions {
    this.sortAnswers();
    const fresh = this.answered.get(id);
    const resolutions: CachedResolutions = {
      version: 2,
      answers: known && fresh ? { ...known.answers, ...fresh } : (fresh ?? known?.answers ?? {})
    };
    const flag = known?.sideEffects !== undefined ? known.sideEffects : this.flagOf(id);
    if (flag !== undefined) resolutions.sideEffects = flag;
    return resolutions;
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
