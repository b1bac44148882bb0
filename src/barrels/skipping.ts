// Which of the modules that nobody needs get an outline, and which are left out as twins.
import path from 'node:path';
import { isInstalled, isFileId } from '../fs/paths.js';
import type { ModuleInterface } from '../syntax/module-interface.js';
import { isRelative } from '../resolver/specifier.js';
import type { Demand } from './demand.js';
import type { Files } from './files.js';
import { writeOutline } from './outline.js';
import type { Stars } from './stars.js';
import type { Guesses } from './guesses.js';
import { Twins } from './twins.js';
import { isFile, SCRIPT } from './waiting.js';

/** A shorter list of imports is not worth thinning out. */
const MANY_IMPORTS = 32;

export interface Twin {
  readonly source: string;
  readonly names: readonly string[];
  /** The import of the earlier file that takes its place. */
  readonly first: { readonly source: string; readonly file: string };
}

export class Skipping {
  readonly outlined: Set<string> = new Set();
  private readonly addedNames: Map<string, Set<string>> = new Map();
  /** The files that a skipped file's import leads to, and that seem to have no side effects. */
  private readonly pure: Set<string> = new Set();
  private readonly twins: Twins = new Twins({
    mayLeaveOut: (id) => this.pure.has(id) && this.skippable(id)?.dynamicSources.size === 0,
    importsOf: (id) => this.importsOf(id)
  });

  constructor(
    private readonly demand: Demand,
    private readonly stars: Stars,
    private readonly files: Files,
    private readonly guesses: Guesses,
    private readonly isOnFor: (id: string) => boolean
  ) {}

  /** For a module that the host has flagged as free of side effects. Null if it must be loaded for real. */
  async outlineOf(id: string): Promise<string | null> {
    const code = this.skippable(id);
    if (code === undefined) return null;
    const twins = await this.twinsAmong(id, [...code.sources.keys()]);
    const stars = new Set(code.stars);
    const starred = twins.flatMap(({ source, names }) => (stars.has(source) ? names : []));
    this.outlined.add(id);
    return writeOutline(code, new Set(twins.map(({ source }) => source)), [
      ...starred.filter((name) => name !== 'default'),
      ...(this.addedNames.get(id) ?? [])
    ]);
  }

  async twinsAmong(importer: string, sources: readonly string[]): Promise<Twin[]> {
    if (sources.length < MANY_IMPORTS) return [];
    const sourcesByFile = new Map<string, string>();
    for (const source of sources.filter(isRelative)) {
      const file = this.guess(source, importer);
      const mayBeTwin = file !== undefined && this.pure.has(file) && this.skippable(file)?.isBarrel === false;
      if (mayBeTwin && !sourcesByFile.has(file)) sourcesByFile.set(file, source);
    }
    const twins: Twin[] = [];
    for (const [file, first] of this.twins.among(importer, [...sourcesByFile.keys()])) {
      const names = [...(this.files.interfaceOf(file)?.own ?? [])];
      // A name that two stars lead to must stay one variable, or Rollup would take it for ambiguous.
      if (names.some((name) => this.stars.isOfferedByOthers(name, [file, importer]))) continue;
      const source = sourcesByFile.get(file) as string;
      twins.push({ source, names, first: { source: sourcesByFile.get(first) as string, file: first } });
    }
    const refuted = await this.guesses.refuted(
      importer,
      twins.flatMap(({ source, first }) => [source, first.source])
    );
    return twins.filter(({ source, first }) => !refuted.has(source) && !refuted.has(first.source));
  }

  /** The earlier file's outline exports the twin's names, since a module that is loaded for real may import them. */
  takeOverNames({ first, names }: Twin): void {
    const added = this.addedNames.get(first.file) ?? new Set();
    this.addedNames.set(first.file, added);
    for (const name of names) added.add(name);
  }

  /** Undefined unless the file is an installed, plain ES module that nobody needs. */
  private skippable(id: string): ModuleInterface | undefined {
    const isCandidate = /\.m?js$/.test(id) && isInstalled(id) && isFileId(id);
    if (!isCandidate || this.demand.isReached(id) || !this.isOnFor(id)) return undefined;
    const code = this.files.interfaceOf(id);
    return code?.isPlain ? code : undefined;
  }

  private guess(source: string, importer: string): string | undefined {
    const target = this.guesses.guess(source, importer);
    if (target && isFile(target) && !target.moduleSideEffects) this.pure.add(target.id);
    return target?.id;
  }

  private importsOf(id: string): string[] | undefined {
    const loaded = this.demand.modules.get(id);
    if (loaded?.interface) {
      // An import that is neither linked nor held is external.
      const edges = loaded.edges.filter(({ target, wait, wanted }) => target ?? (wait && !wanted));
      const ids = edges.map(({ target, guess }) => target?.id ?? guess);
      return ids.every((other) => other !== undefined) ? ids : undefined;
    }
    if (!path.isAbsolute(id) || !SCRIPT.test(id)) return [];
    const ids = this.files.interfaceOf(id)?.staticSources?.map((source) => this.guess(source, id));
    return ids?.every((other) => other !== undefined) ? ids : undefined;
  }
}
