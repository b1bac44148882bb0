// Finds where an import leads, without loading the file.
import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { isInstalled } from '../fs/paths.js';
import { PLUGIN_NAME, PROBE, type ResolveOptions } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Origin } from '../resolver/context.js';
import type { ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isFile, type Target } from './waiting.js';

/** A plugin that compiles TypeScript finds such files by itself. */
const COMPILED_EXTENSIONS = ['.ts', '.tsx', '.jsx', '.mts'];
const MASK = '.not-loaded';

/**
 * The commonjs plugin loads each script that it sees resolved, even for a plugin that only asks. This plugin stands
 * right behind it, and gives the answer to a probe an ending that is no script's.
 */
export const maskingPlugin: Plugin = {
  name: `${PLUGIN_NAME}:probes`,
  resolveId(source, importer, options: ResolveOptions) {
    if (!options.custom?.[PROBE] || source.endsWith(MASK)) return null;
    return this.resolve(source, importer, { ...options, skipSelf: true }).then((resolved) =>
      resolved && isFile(resolved) && !resolved.id.endsWith(MASK)
        ? { ...resolved, id: resolved.id + MASK }
        : resolved
    );
  },
  load: (id) => (id.endsWith(MASK) ? '' : null)
};

const externalAs = (id: string): Target => ({ id, external: true, moduleSideEffects: true });

export class Targets {
  private readonly guesses: Map<Origin, Map<string, Target | undefined>> = new Map();
  private readonly answers: Map<string, Promise<Target | undefined>> = new Map();
  private forCompiled: Resolver | undefined = undefined;

  constructor(
    private readonly context: PluginContext,
    private readonly host: Pick<Host, 'isExternal' | 'treeshake'>,
    readonly resolver: Resolver,
    /** Whether no other plugin resolves anything, so that our resolver's answer is the host's. */
    private readonly isAlone: boolean
  ) {}

  guess(source: string, importer: string, isRequire: boolean = false): Target | undefined {
    const { isExternal } = this.host;
    if (isExternal?.(source, importer, false)) return externalAs(source);
    // The files of a folder mostly share their origin, and many of their imports.
    const origin = this.resolver.originOf(importer);
    const known = this.guesses.get(origin) ?? new Map<string, Target | undefined>();
    const key = isRequire ? `\0${source}` : source;
    if (!known.has(key))
      this.guesses.set(
        origin,
        known.set(key, this.resolve({ specifier: source, importer, isRequire, isEntry: false }))
      );
    const target = known.get(key);
    return target && isExternal?.(target.id, importer, true) ? externalAs(source) : target;
  }

  /** The host's answer. Undefined if it has none. */
  ask(
    source: string,
    importer: string,
    isRequire: boolean = false
  ): Target | undefined | Promise<Target | undefined> {
    const guess = this.guess(source, importer, isRequire);
    if (this.isAlone) return guess;
    // A package's thousand imports of React are one question.
    const key = [
      source,
      isRequire,
      isInstalled(importer) ? (guess?.id ?? path.dirname(importer)) : importer
    ].join('\n');
    if (!this.answers.has(key)) this.answers.set(key, this.probe(source, importer, isRequire));
    return this.answers.get(key);
  }

  private resolve(request: ResolveRequest): Target | undefined {
    const {
      resolver,
      host: { treeshake }
    } = this;
    let outcome = resolver.resolve(request);
    if (!this.isAlone && outcome.kind === 'unresolved' && outcome.cause.reason === 'no-file') {
      this.forCompiled ??= resolver.variant({
        extensions: [...resolver.settings.extensions, ...COMPILED_EXTENSIONS]
      });
      outcome = this.forCompiled.resolve(request);
    }
    if (outcome.kind !== 'file')
      return outcome.kind === 'unresolved' ? undefined : externalAs(request.specifier);
    const id = outcome.path + outcome.suffix;
    return {
      id,
      external: false,
      moduleSideEffects: outcome.sideEffects ?? (!treeshake || treeshake.moduleSideEffects(id, false))
    };
  }

  private async probe(source: string, importer: string, isRequire: boolean): Promise<Target | undefined> {
    const custom = { [PROBE]: true, ...(isRequire && { [PLUGIN_NAME]: { isRequire } }) };
    const answer = await this.context
      .resolve(source, importer, { custom, skipSelf: false })
      .catch(() => null);
    const id = answer?.id.endsWith(MASK) ? answer.id.slice(0, -MASK.length) : answer?.id;
    // A plugin may have built an id of its own on the masked one.
    return answer && id !== undefined && !id.includes(MASK) ? { ...answer, id } : undefined;
  }
}
