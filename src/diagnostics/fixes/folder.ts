/** The name without its last extension, as `path.parse` has it but without an object for each name. */
export function stemOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}

/** The names in a folder, in the forms that diagnostics compare. Each list is made once: a folder of icons has 50,000. */
export interface Folder {
  readonly names: readonly string[];
  readonly stems: readonly string[];
  /** The stems under which a file can be imported. */
  readonly shortNames: readonly string[];
}

/** `omissible` are the extensions that an import may leave out. */
export function folderOf(names: readonly string[], omissible: readonly string[]): Folder {
  const stems = names.map(stemOf);
  const shortNames = stems.filter((stem, at) => omissible.includes((names[at] as string).slice(stem.length)));
  return { names, stems, shortNames };
}
