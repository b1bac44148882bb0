import { Cache } from '../cache/cache.js';
import { mayMatch } from '../package/browser-map.js';
import type { Origin } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import type { Outcome, ResolveRequest } from './outcome.js';
import type { Layout } from './layout.js';
import { areAlike } from './origins.js';

/** Outcomes by specifier. */
type Table = Cache<string, Outcome>;

/** Keeps each answer for all the importers that it holds for. */
export class Answers {
  private readonly imports: Map<Origin, Table> = new Map();
  private readonly requires: Map<Origin, Table> = new Map();
  private readonly representatives: Cache<Origin, Origin> = new Cache();
  private readonly byScope: Map<PathNode, { origin: Origin; searchPath: readonly PathNode[] }[]> = new Map();

  tableFor(layout: Layout, origin: Origin, { specifier, isRequire }: ResolveRequest): Table {
    // A browser key such as "./x.js" is matched from the importer's own folder, even against the package "x".
    const isAboutFolder =
      specifier[0] === '.' ||
      (origin.packageMap !== undefined && mayMatch(origin.packageMap, specifier)) ||
      (origin.inheritedMap !== undefined && mayMatch(origin.inheritedMap, specifier));
    const key = isAboutFolder ? origin : this.representativeOf(layout, origin);
    const tables = isRequire ? this.requires : this.imports;
    let table = tables.get(key);
    if (table === undefined) tables.set(key, (table = new Cache('until-found')));
    return table;
  }

  /** The first origin that has the same manifest and the same module directories, and so sees the same packages. */
  private representativeOf(layout: Layout, origin: Origin): Origin {
    return this.representatives.get(layout.fs, origin, (fs) => {
      const searchPath = layout.using(fs).searchPathOf(origin.directory);
      // Yarn tells packages apart by folder, whether or not they have a manifest.
      const scope = layout.using(fs).scopeOf(origin.directory)?.directory ?? origin.directory;
      const known = this.byScope.get(scope) ?? [];
      const same = known.find((other) => other.searchPath === searchPath && areAlike(other.origin, origin));
      if (same === undefined) this.byScope.set(scope, [...known, { origin, searchPath }]);
      return same?.origin ?? origin;
    });
  }
}
