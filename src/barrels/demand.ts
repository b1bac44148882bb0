// Works out which imports are needed, on a plain graph. Names flow from importers, through barrels, to the modules
// that provide them. Two rules of Rollup's decide the rest. A module without side effects does not run for a name
// that it only re-exports. A module that runs needs what its code uses, and each import that has side effects.
import { ALL, type ModuleInterface, type Name } from '../syntax/module-interface.js';
import type { Stars } from './stars.js';

/** The module must be loaded, though no name is wanted. */
export const LOAD: unique symbol = Symbol('load');
/** The names that the importer's own code uses. They are only worked out for a barrel. */
const USED: unique symbol = Symbol('used names');
type Want = Name | typeof LOAD | typeof USED;

/** What an import waits for: a name to be wanted from it, or also its importer to run. */
export type Wait = 'name' | 'run' | undefined;

export class Edge {
  target: Module | undefined = undefined;
  wanted: Set<Want> | undefined = undefined;

  constructor(
    readonly importer: Module,
    readonly source: string,
    readonly takesAll: boolean,
    public wait: Wait = undefined,
    /** The file that it seems to lead to. */
    readonly guess: string | undefined = undefined
  ) {}
}

export class Module {
  /** Undefined until its code is known. */
  interface: ModuleInterface | undefined = undefined;
  readonly edges: Edge[] = [];
  readonly edgesBySource: Map<string, Edge> = new Map();
  starsByFile: Map<string | undefined, Edge> | undefined = undefined;
  /** The imports that have led here before the code was known. */
  readonly earlyEdges: Set<Edge> = new Set();
  readonly wanted: Set<Want> = new Set();
  hasSideEffects: boolean = false;
  runs: boolean = false;
  /** Whether any of its imports may wait. */
  holds: boolean = false;

  constructor(readonly id: string) {}
}

export interface Listener {
  /** The module is part of the build. Whoever knows its code should `open` it, and `link` its imports. */
  onReached(module: Module): void;
  onNeeded(edge: Edge): void;
}

export class Demand {
  readonly modules: Map<string, Module> = new Map();
  /** A list and no recursion, since barrels may nest thousands deep. */
  private readonly steps: (() => void)[] = [];
  /** The barrels that have opened only some stars for a name. Null once such a guess has been wrong. */
  private readonly guessers: Map<string, Module[] | null> = new Map();

  constructor(
    private readonly stars: Stars,
    private readonly listener: Listener
  ) {}

  moduleOf(id: string): Module {
    return this.modules.get(id) ?? (this.modules.set(id, new Module(id)).get(id) as Module);
  }

  isReached(id: string): boolean {
    return this.modules.get(id)?.wanted.has(LOAD) ?? false;
  }

  addEntry(id: string): void {
    this.want(this.moduleOf(id), ALL);
  }

  open(module: Module, code: ModuleInterface, edges: readonly Edge[]): void {
    module.interface = code;
    for (const edge of edges) {
      module.edges.push(edge);
      module.edgesBySource.set(edge.source, edge);
      module.holds ||= edge.wait !== undefined;
    }
    for (const want of module.wanted) this.step(() => this.passOn(module, want));
    for (const edge of module.earlyEdges) this.deliverAll(edge);
  }

  /** An import that the module's interface does not list. */
  addEdge(importer: Module, id: string): void {
    const edge = new Edge(importer, id, true);
    importer.edges.push(edge);
    this.link(edge, id);
    if (importer.wanted.has(LOAD)) this.need(edge, ALL);
  }

  link(edge: Edge, id: string): void {
    if (edge.target?.id === id) return;
    edge.target = this.moduleOf(id);
    this.deliverAll(edge);
  }

  need(edge: Edge, want: Want): void {
    if (edge.wanted?.has(want)) return;
    const isNew = edge.wanted === undefined;
    (edge.wanted ??= new Set()).add(want);
    if (isNew) this.step(() => this.listener.onNeeded(edge));
    this.step(() => this.deliver(edge, want));
  }

  run(module: Module): void {
    if (module.runs) return;
    module.runs = true;
    for (const edge of module.edges)
      if (edge.wait !== 'name' || module.interface?.usedFrom(edge.source).length) this.need(edge, USED);
  }

  private step(work: () => void): void {
    if (this.steps.push(work) > 1) return;
    for (const next of this.steps) next();
    this.steps.length = 0;
  }

  private want(module: Module, want: Want): void {
    if (module.wanted.has(want)) return;
    if (want !== LOAD) this.want(module, LOAD);
    module.wanted.add(want);
    if (module.interface) this.step(() => this.passOn(module, want));
    if (want === LOAD) this.step(() => this.listener.onReached(module));
  }

  private deliverAll(edge: Edge): void {
    for (const want of edge.wanted ?? []) this.step(() => this.deliver(edge, want));
  }

  private deliver(edge: Edge, want: Want): void {
    const { importer, source, target } = edge;
    if (target === undefined) return;
    this.want(target, LOAD);
    const code = target.interface;
    if (code === undefined) return void target.earlyEdges.add(edge);
    if (want !== USED) this.want(target, want);
    else if (edge.takesAll || !code.isBarrel) this.want(target, ALL);
    else for (const name of importer.interface?.usedFrom(source) ?? []) this.want(target, name);
    if (typeof want !== 'string' || code.own.has(want) || code.passed.has(want)) return;
    // A plugin may have changed what the file exports, or which file it is.
    const wasGuessed =
      importer.starsByFile && this.stars.offering(importer.id, want).includes(edge.guess ?? '');
    if (wasGuessed && this.starsOffering(target, want).length === 0) this.stopGuessing(want);
  }

  private passOn(module: Module, want: Want): void {
    const { edges, edgesBySource } = module;
    const { own, passed, stars, isKnown } = module.interface as ModuleInterface;
    const needFrom = (source: string, name: Name): void => this.need(edgesBySource.get(source) as Edge, name);
    if (want === LOAD) {
      for (const edge of edges) if (edge.wait === undefined) this.need(edge, edge.takesAll ? ALL : LOAD);
      if (module.hasSideEffects || !isKnown) this.run(module);
    } else if (want === ALL) {
      this.run(module);
      for (const { source, name } of passed.values()) needFrom(source, name);
      for (const source of stars) needFrom(source, ALL);
    } else if (typeof want === 'string') {
      const from = passed.get(want);
      // A name that it lacks may be a synthetic one.
      if (own.has(want) || (from === undefined && stars.length === 0)) this.run(module);
      if (from !== undefined) needFrom(from.source, from.name);
      else if (!own.has(want) && want !== 'default') this.openStars(module, want);
    }
  }

  private starsOffering(module: Module, name: string): Edge[] {
    if (module.starsByFile === undefined) {
      const edges = module.interface?.stars.map((source) => module.edgesBySource.get(source) as Edge) ?? [];
      module.starsByFile = new Map(edges.map((edge) => [edge.guess, edge]));
      this.stars.addBarrel(
        module.id,
        edges.flatMap(({ guess }) => guess ?? [])
      );
    }
    return this.stars.offering(module.id, name).flatMap((file) => module.starsByFile?.get(file) ?? []);
  }

  private openStars(module: Module, name: string): void {
    const guessers = this.guessers.get(name);
    const offering = guessers === null ? [] : this.starsOffering(module, name);
    if (offering.length > 0) {
      if (guessers) guessers.push(module);
      else this.guessers.set(name, [module]);
      for (const edge of offering) this.need(edge, name);
      return;
    }
    for (const source of module.interface?.stars ?? [])
      this.need(module.edgesBySource.get(source) as Edge, name);
    // The lexer misses a few exports, such as `export @decorated class A {}`, so the name may be the barrel's own.
    this.run(module);
  }

  private stopGuessing(name: string): void {
    const guessers = this.guessers.get(name) ?? [];
    this.guessers.set(name, null);
    for (const module of guessers) this.openStars(module, name);
  }
}
