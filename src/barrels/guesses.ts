// Finds where an import leads, without loading the file.
import type { PluginContext } from 'rollup';
import { toSlashes } from '../fs/paths.js';
import { PLUGIN_NAME, PROBE } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Origin } from '../resolver/context.js';
import type { Resolver } from '../resolver/resolver.js';
import type { Guess } from './waiting.js';

const externalAs = (id: string): Guess => ({ id, external: true, moduleSideEffects: true });

export class Guesses {
  /** How many of our questions the host has answered. A slow resolver is no stall. */
  answers: number = 0;
  private readonly byOrigin: Map<Origin, Map<string, Guess | undefined>> = new Map();
  private readonly confirmations: Map<string, Promise<boolean>> = new Map();

  constructor(
    private readonly context: PluginContext,
    private readonly host: Pick<Host, 'isExternal' | 'isVite' | 'treeshake'>,
    private readonly resolver: Resolver,
    /** Whether no other plugin resolves anything, so that our resolver's answer is the host's. */
    private readonly isAlone: boolean
  ) {}

  /** Our own resolver's answer. Undefined if only the host can tell, as for an alias. */
  guess(source: string, importer: string): Guess | undefined {
    const { isExternal } = this.host;
    if (isExternal?.(source, importer, false)) return externalAs(source);
    // The files of a folder mostly share their origin, and many of their imports.
    const origin = this.resolver.originOf(importer);
    const known = this.byOrigin.get(origin) ?? new Map<string, Guess | undefined>();
    if (!known.has(source)) this.byOrigin.set(origin, known.set(source, this.resolve(source, importer)));
    const target = known.get(source);
    return target && isExternal?.(target.id, importer, true) ? externalAs(source) : target;
  }

  /** The sources for which the host gives another file than we have guessed, or one with side effects. */
  async refuted(importer: string, sources: readonly string[]): Promise<Set<string>> {
    if (this.isAlone) return new Set();
    const areConfirmed = await Promise.all(sources.map((source) => this.confirm(source, importer)));
    return new Set(sources.filter((_, at) => !areConfirmed[at]));
  }

  private resolve(specifier: string, importer: string): Guess | undefined {
    const { isVite, treeshake } = this.host;
    const outcome = this.resolver.resolve({ specifier, importer, isRequire: false, isEntry: false });
    if (outcome.kind !== 'file') return outcome.kind === 'unresolved' ? undefined : externalAs(specifier);
    const id = (isVite ? toSlashes(outcome.path) : outcome.path) + outcome.suffix;
    const moduleSideEffects = outcome.sideEffects ?? (!treeshake || treeshake.moduleSideEffects(id, false));
    return { id, external: false, moduleSideEffects };
  }

  private confirm(source: string, importer: string): Promise<boolean> {
    const key = `${importer}\n${source}`;
    const confirmation = this.confirmations.get(key) ?? this.probe(source, importer);
    this.confirmations.set(key, confirmation);
    return confirmation;
  }

  private async probe(source: string, importer: string): Promise<boolean> {
    // The commonjs plugin loads each script that it sees resolved, unless the question is about a `require()`.
    const custom = { [PROBE]: true, [PLUGIN_NAME]: { isRequire: true } };
    const answer = await this.context
      .resolve(source, importer, { custom, skipSelf: false })
      .catch(() => null);
    this.answers++;
    return answer?.id === this.guess(source, importer)?.id && !answer?.external && !answer?.moduleSideEffects;
  }
}
