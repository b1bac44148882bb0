// Finds where an import leads, without loading the file.
import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { isInstalled } from '../fs/paths.js';
import { PLUGIN_NAME, PROBE, type ResolveOptions } from '../host/context.js';
import type { Host } from '../host/host.js';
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

export class Targets {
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
    const { host, resolver } = this;
    const external = { id: source, external: true, moduleSideEffects: true };
    if (host.isExternal?.(source, importer, false)) return external;
    const request = { specifier: source, importer, isRequire, isEntry: false };
    let outcome = resolver.resolve(request);
    if (!this.isAlone && outcome.kind === 'unresolved' && outcome.cause.reason === 'no-file') {
      this.forCompiled ??= resolver.variant({
        extensions: [...resolver.settings.extensions, ...COMPILED_EXTENSIONS]
      });
      outcome = this.forCompiled.resolve(request);
    }
    if (outcome.kind !== 'file') return outcome.kind === 'unresolved' ? undefined : external;
    const id = outcome.path + outcome.suffix;
    if (host.isExternal?.(id, importer, true)) return external;
    const moduleSideEffects =
      outcome.sideEffects ?? (!host.treeshake || host.treeshake.moduleSideEffects(id, false));
    return { id, external: false, moduleSideEffects };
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
