import { isInstalled } from '../fs/paths.js';
import type { Manifest } from '../package/manifest.js';
import type { Parse } from '../package/syntax.js';
import type { FileOutcome } from '../resolver/outcome.js';
import { copyIdOf } from './copy-id.js';
import type { Import } from './module-interface.js';
import { Narrower, type Reexports } from './narrow.js';
import type { SourceFiles } from './source-files.js';
import { namesReadFrom } from './syntax-tree.js';

/** A module that the build would load: a file, or a copy of it. */
export interface Planned {
  readonly id: string;
  readonly file: FileOutcome;
  /** The specifier that led to it. */
  readonly specifier: string;
  readonly reexports?: Reexports;
}

/** The user's wish for a package: what `packages` says, else 'where-safe' or false. */
export type Wish = (owner: Manifest) => boolean | 'where-safe';

export const listsEffects = ({ json: { sideEffects } }: Manifest): boolean =>
  Array.isArray(sideEffects) && sideEffects.length > 0;

/** Which imports could take a copy, and what the build would then load. */
export class Planner {
  readonly narrower: Narrower;
  private readonly imports: Map<string, readonly (Planned | undefined)[]> = new Map();

  constructor(
    readonly files: SourceFiles,
    private readonly parse: Parse,
    readonly wishFor: Wish
  ) {
    this.narrower = new Narrower(files, parse);
  }

  /** The names that an importer takes. Undefined if it needs the real module. */
  namesOf({ names, namespaces, takesAll }: Import, code?: string): string[] | undefined {
    if (takesAll) return undefined;
    const read = namespaces.length === 0 ? [] : code && namesReadFrom(this.parse, code, namespaces);
    return read && names.length + read.length > 0 ? [...new Set([...names, ...read])] : undefined;
  }

  mayNarrow({ found: { owner }, sideEffects, suffix }: FileOutcome): boolean {
    if (sideEffects !== false || suffix !== '' || owner === null) return false;
    const wish = this.wishFor(owner);
    return wish === true || (wish === 'where-safe' && !listsEffects(owner));
  }

  /** What an import would load if order did not matter. */
  plan(importer: string, specifier: string, file: FileOutcome, names?: readonly string[]): Planned {
    const { files } = this;
    const whole = { id: file.path + file.suffix, file, specifier };
    if (names === undefined || !this.mayNarrow(file)) return whole;
    const reexports = this.narrower.reexportsFor(file.path, names);
    if (reexports === undefined) return whole;
    // Some plugin may want the real file.
    if (files.interfaceOf(file.path)?.hasDirective && this.wishFor(file.found.owner as Manifest) !== true)
      return whole;
    // A module that imports the barrel above it is part of a cycle, which a copy would hide.
    if (
      files.packageOf(importer) === files.packageOf(file.path) &&
      files.reachedFrom(file.path).has(importer)
    )
      return whole;
    return { id: copyIdOf({ barrel: file.path, names }), file, specifier, reexports };
  }

  /** Undefined stands for an import that only another plugin can resolve, such as an alias. */
  importsOf({ id, file: { path: importer }, reexports }: Planned): readonly (Planned | undefined)[] {
    let planned = this.imports.get(id);
    if (planned !== undefined) return planned;
    const imports = reexports ? importsOfCopy(reexports) : (this.files.interfaceOf(importer)?.imports ?? []);
    planned = [...imports].flatMap(([source, taken]) => {
      const target = this.files.resolve(source, importer);
      if (target.kind === 'file') return this.plan(importer, source, target, this.namesOf(taken));
      return target.kind === 'unresolved' && !isInstalled(importer) ? [undefined] : [];
    });
    this.imports.set(id, planned);
    return planned;
  }
}

export function importsOfCopy(reexports: Reexports): Map<string, Import> {
  const imports = new Map<string, Import>();
  for (const { source, imported } of reexports.values()) {
    const taken = imports.get(source) ?? { names: [], namespaces: [], takesAll: false };
    imports.set(source, taken);
    if (imported === undefined) taken.takesAll = true;
    else taken.names.push(imported);
  }
  return imports;
}
