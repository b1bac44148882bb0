/** The name without its last extension, as `path.parse` has it but without an object for each name. */
export function stemOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}

/** The names in a folder, in the forms that diagnostics compare. Each list is made once: a folder of icons has 50,000. */
export class Folder {
  private readonly lists: Partial<
    Record<'stems' | 'shortNames' | 'packages' | 'scopes' | 'scopedNames', readonly string[]>
  > = {};

  /** `omissible` are the extensions that an import may leave out. */
  constructor(
    private readonly ownName: string,
    readonly names: readonly string[],
    private readonly omissible: readonly string[]
  ) {}

  get stems(): readonly string[] {
    return (this.lists.stems ??= this.names.map(stemOf));
  }

  /** The stems under which a file can be imported. */
  get shortNames(): readonly string[] {
    const { names, omissible } = this;
    return (this.lists.shortNames ??= this.stems.filter((stem, index) =>
      omissible.includes((names[index] as string).slice(stem.length))
    ));
  }

  /** In a module directory: the packages that have no scope. */
  get packages(): readonly string[] {
    return (this.lists.packages ??= this.names.filter((name) => name[0] !== '.' && name[0] !== '@'));
  }

  /** In a module directory: the folders of scoped packages. */
  get scopes(): readonly string[] {
    return (this.lists.scopes ??= this.names.filter((name) => name[0] === '@'));
  }

  /** In the folder of a scope: its packages, as imports name them. */
  get scopedNames(): readonly string[] {
    return (this.lists.scopedNames ??= this.names.map((name) => `${this.ownName}/${name}`));
  }
}
