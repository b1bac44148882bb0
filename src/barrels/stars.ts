import { append } from '../libraries/lists.js';

/** What a file seems to export. `stars` are the files of its `export *`. */
export type ReadExports = (file: string) => { names: Iterable<string>; stars: readonly string[] } | undefined;

/** Guesses which `export *` leads to a name. It works up from the name, so a look-up never tries each star. */
export class Stars {
  private readonly read: Set<string> = new Set();
  private readonly filesByName: Map<string, string[]> = new Map();
  private readonly barrelsByFile: Map<string, Set<string>> = new Map();
  private readonly ways: Map<string, Map<string, string[]>> = new Map();

  constructor(private readonly readExports: ReadExports) {}

  addBarrel(id: string, files: readonly string[]): void {
    const pending = files.map((file) => ({ barrel: id, file }));
    for (const { barrel, file } of pending) {
      const barrels = this.barrelsByFile.get(file) ?? new Set();
      if (barrels.has(barrel)) continue;
      this.barrelsByFile.set(file, barrels.add(barrel));
      this.ways.clear();
      if (this.read.has(file)) continue;
      this.read.add(file);
      const { names = [], stars = [] } = this.readExports(file) ?? {};
      for (const name of names) append(this.filesByName, name, file);
      for (const inner of stars) pending.push({ barrel: file, file: inner });
    }
  }

  isOfferedByOthers(name: string, files: readonly string[]): boolean {
    return name !== 'default' && (this.filesByName.get(name) ?? []).some((file) => !files.includes(file));
  }

  /** The files among a barrel's stars that seem to offer the name. */
  offering(barrel: string, name: string): readonly string[] {
    let ways = this.ways.get(name);
    if (ways === undefined) {
      this.ways.set(name, (ways = new Map()));
      const files = new Set(this.filesByName.get(name));
      for (const file of files) {
        for (const above of this.barrelsByFile.get(file) ?? []) {
          append(ways, above, file);
          files.add(above);
        }
      }
    }
    return ways.get(barrel) ?? [];
  }
}
