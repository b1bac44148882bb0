// A stand-in imports the loaded modules that a skipped file would have led to, in the order in which it would have.
// So Rollup runs them in the same order, and a manual chunk takes in the same modules. This works on a plain graph.
import path from 'node:path';
import { isInstalled } from '../fs/paths.js';
import { append } from '../libraries/lists.js';
import { postOrder } from './post-order.js';
import { standInId } from './ids.js';

export interface Imports {
  readonly imports: readonly string[];
  readonly dynamicImports: readonly string[];
}

export interface Node extends Imports {
  /** An 'unknown' file is skipped, but cannot be read or has an import that cannot be followed. */
  readonly state: 'loaded' | 'external' | 'skipped' | 'unknown';
  /** The imports that a compiler may drop, as TypeScript does if their names are only used as types. */
  readonly doubtful?: readonly string[];
}

const PACKAGE_FOLDER = /[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/y;

/** A `manualChunks` function is taken to treat a package's files alike, and those in one folder of the project. */
function groupOf(id: string): string {
  PACKAGE_FOLDER.lastIndex = Math.max(0, id.lastIndexOf('node_modules') - 1);
  return PACKAGE_FOLDER.test(id) ? id.slice(0, PACKAGE_FOLDER.lastIndex) : path.dirname(id);
}

export class StandIns {
  readonly modules: Map<string, Imports> = new Map();
  private readonly byKey: Map<string, string> = new Map();
  private readonly unwritten: string[] = [];
  /** The loaded modules, and the skipped files that lead to one, each with its group. No other file needs a place. */
  private readonly groups: Map<string, string>;
  private readonly cyclic: Set<string> = new Set();

  constructor(private readonly graph: ReadonlyMap<string, Node>) {
    const importers = new Map<string, string[]>();
    for (const [id, { imports, dynamicImports }] of graph)
      for (const other of imports.concat(dynamicImports)) append(importers, other, id);
    const loaded = [...graph.keys()].filter((id) => !this.isSkipped(id));
    // https://en.wikipedia.org/wiki/Kosaraju%27s_algorithm, with its first walk against the imports.
    const leading = postOrder(loaded, (id) => importers.get(id) ?? []).reverse();
    this.groups = new Map(leading.map((id) => [id, groupOf(id)]));
    const seen = new Set<string>();
    const next = (id: string): readonly string[] =>
      this.importsOf(id)
        .concat(graph.get(id)?.dynamicImports ?? [])
        .filter((other) => this.groups.has(other));
    for (const id of leading) {
      const component = seen.has(id) ? [] : postOrder([id], next, seen);
      if (component.length > 1) for (const member of component) this.cyclic.add(member);
    }
  }

  /** The skipped files to load after all, as a guess about them would decide the order, and those on the way to them. */
  findUnsure(entries: readonly string[]): Set<string> {
    const [unsure, afterDoubt, seen] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const firstImporters = new Map<string, string>();
    const mark = (id: string): void => {
      for (; this.isSkipped(id) && !unsure.has(id); id = firstImporters.get(id) as string) unsure.add(id);
    };
    const onFirst = (id: string, importer: string): void => {
      if (!firstImporters.has(id)) firstImporters.set(id, importer);
      if (this.graph.get(id)?.state === 'unknown') mark(id);
      if (!afterDoubt.has(importer) && !this.graph.get(importer)?.doubtful?.includes(id)) return;
      // A package's file may name a manual chunk, even if it is skipped.
      if (this.isSkipped(id) && !isInstalled(id)) afterDoubt.add(id);
      else if (this.groups.has(id) && this.graph.get(id)?.state !== 'external') mark(importer);
    };
    const hasDoubt = [...this.graph.values()].some(
      ({ state, doubtful }) => state === 'unknown' || doubtful?.length
    );
    const roots = hasDoubt ? [...entries] : [];
    for (const root of roots) {
      for (const id of postOrder([root], this.importsOf, seen, onFirst)) {
        for (const lazy of this.graph.get(id)?.dynamicImports ?? []) {
          if (!firstImporters.has(lazy)) firstImporters.set(lazy, id);
          roots.push(lazy);
        }
      }
    }
    return unsure;
  }

  /** A stand-in for each of a loaded module's imports that is skipped. Neighbours share one, which keeps them few. */
  forImports(imports: readonly string[]): (string | undefined)[] {
    const seenByGroup = new Map<string, Set<string>>();
    const groups = imports.map((id) => (this.isFlattened(id) ? groupOf(id) : undefined));
    let latest: string | undefined;
    const ids = imports.map((id, at) => {
      const group = groups[at];
      if (group === undefined) return this.isSkipped(id) ? this.ownOf(id) : undefined;
      if (groups[at - 1] === group) return latest;
      let end = at;
      while (groups[end] === group) end++;
      const seen = seenByGroup.get(group) ?? new Set();
      seenByGroup.set(group, seen);
      return (latest = this.sharedFor(this.flatten(imports.slice(at, end), group, seen), group));
    });
    for (let id; (id = this.unwritten.pop());) {
      const { imports: own, dynamicImports } = this.graph.get(id) as Node;
      this.modules.set(this.ownOf(id), {
        imports: this.flatten(own, groupOf(id), new Set([id])),
        dynamicImports: dynamicImports
          .filter((other) => this.groups.has(other))
          .map((other) => this.ownOf(other))
      });
    }
    return ids;
  }

  private readonly importsOf = (id: string): readonly string[] => this.graph.get(id)?.imports ?? [];

  private isSkipped(id: string): boolean {
    const state = this.graph.get(id)?.state;
    return state === 'skipped' || state === 'unknown';
  }

  /** In a cycle, what runs first depends on where it is entered. So such a file gets its own stand-in. */
  private isFlattened(id: string): boolean {
    const needsOwn =
      this.groups.has(id) && (this.cyclic.has(id) || this.graph.get(id)?.dynamicImports.length);
    return this.isSkipped(id) && !needsOwn;
  }

  private flatten(roots: readonly string[], group: string, seen: Set<string>): string[] {
    const isInside = (id: string): boolean => this.groups.get(id) === group && this.isFlattened(id);
    const isForeign = (id: string): boolean =>
      (this.groups.get(id) ?? group) !== group && this.graph.get(id)?.state !== 'external';
    const claimed = new Set<string>();
    return postOrder(roots, (id) => (isInside(id) ? this.importsOf(id) : []), seen).flatMap((id) => {
      if (!isInside(id)) return this.groups.has(id) ? this.ownOf(id) : [];
      // Of two manual chunks that import a module, it goes to the one whose importer has finished first.
      const claims = this.importsOf(id).filter(
        (other) => isForeign(other) && claimed.size < claimed.add(other).size
      );
      return claims.length > 0
        ? this.sharedFor(
            claims.map((other) => this.ownOf(other)),
            group
          )
        : [];
    });
  }

  private sharedFor(imports: readonly string[], group: string): string {
    const id = this.idFor([group, ...imports].join('\n'), group);
    this.modules.set(id, { imports, dynamicImports: [] });
    return id;
  }

  /** The module itself if it is loaded, else a stand-in for that file alone. */
  private ownOf(id: string): string {
    if (!this.isSkipped(id)) return id;
    if (!this.byKey.has(`\n${id}`)) this.unwritten.push(id);
    return this.idFor(`\n${id}`, groupOf(id));
  }

  private idFor(key: string, group: string): string {
    if (!this.byKey.has(key)) this.byKey.set(key, standInId(group, this.byKey.size));
    return this.byKey.get(key) as string;
  }
}
