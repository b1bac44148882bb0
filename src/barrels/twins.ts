// Rollup spends as much on an outline as on a whole icon, so a long list of imports is thinned out. A twin is a
// skipped file that lies in the same folder as an earlier one and leads to the same modules. Once Rollup has been
// through the earlier one, the twin adds nothing to the order of modules or to a chunk. This works on a plain graph.
import path from 'node:path';
import { append } from '../libraries/lists.js';

/** A file that leads to more modules than this, or through more files, has no twins. */
const MOST_LEADS = 32;

/** Of many twins a few stay, so that what they share still has several importers for `manualChunks` to count. */
const keptOf = (twins: number): number => Math.min(3, Math.floor(twins / 8));

export interface Graph {
  /** Whether the file is skipped, and has no `import()` that would be lost with it. */
  mayLeaveOut(id: string): boolean;
  /** Undefined if they are not all known. */
  importsOf(id: string): readonly string[] | undefined;
}

export class Twins {
  private readonly leads: Map<string, readonly string[] | undefined> = new Map();
  /** A short name for each folder and list of leads. */
  private readonly kinds: Map<string, string> = new Map();

  constructor(private readonly graph: Graph) {}

  /** Maps each twin among a barrel's files to the earlier file that can take its place. */
  among(barrel: string, files: readonly string[]): Map<string, string> {
    const byKind = new Map<string, string[]>();
    for (const file of new Set(files)) append(byKind, this.kindOf(file, 0), file);
    const groups = [...byKind.values()].filter(({ length }) => length > 1);
    // An earlier file that imports the barrel may still be under way when Rollup comes to its twin.
    const cyclic = this.leadingTo(
      barrel,
      groups.map(([first]) => first as string)
    );
    const twins = new Map<string, string>();
    for (const [first = '', ...others] of groups) {
      if (cyclic.has(first)) continue;
      for (const twin of others.slice(keptOf(others.length))) twins.set(twin, first);
    }
    return twins;
  }

  private kindOf(file: string, depth: number): string {
    const leads = this.leadsOf(file, depth);
    if (leads === undefined) return file;
    const key = [path.dirname(file), ...leads].join('\n');
    const kind = this.kinds.get(key) ?? String(this.kinds.size);
    this.kinds.set(key, kind);
    return kind;
  }

  /** What a file imports, seen through the skipped files of its own folder. Undefined if it is one of a kind. */
  private leadsOf(file: string, depth: number): readonly string[] | undefined {
    if (this.leads.has(file) || depth > MOST_LEADS) return this.leads.get(file);
    // This is what a cycle finds.
    this.leads.set(file, undefined);
    const imports = this.graph.mayLeaveOut(file) ? this.graph.importsOf(file) : undefined;
    if (imports === undefined) return undefined;
    const folder = path.dirname(file);
    // Another folder may be another manual chunk, which takes in what its own files import.
    const leadsThrough = (id: string): readonly string[] | string =>
      path.dirname(id) === folder ? (this.leadsOf(id, depth + 1) ?? id) : this.kindOf(id, depth + 1);
    const leads = new Set(imports.flatMap(leadsThrough));
    if (leads.size <= MOST_LEADS) this.leads.set(file, [...leads]);
    return this.leads.get(file);
  }

  /** Which of the roots, and of the modules below them, may lead to the barrel. */
  private leadingTo(barrel: string, roots: readonly string[]): Set<string> {
    const leading = new Set([barrel]);
    const importers = new Map<string, string[]>();
    const below = new Set(roots);
    for (const id of below) {
      const imports = id === barrel ? [] : this.graph.importsOf(id);
      if (imports === undefined) leading.add(id);
      for (const other of imports ?? []) {
        append(importers, other, id);
        below.add(other);
      }
    }
    for (const id of leading) for (const importer of importers.get(id) ?? []) leading.add(importer);
    return leading;
  }
}
