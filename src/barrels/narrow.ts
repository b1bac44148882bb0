// Whether a barrel can pass on some names without the rest of it, so that Rollup keeps the same modules.
import type { Parse } from '../package/syntax.js';
import type { FileOutcome } from '../resolver/outcome.js';
import { isPath } from '../resolver/specifier.js';
import type { Binding, ModuleInterface } from './module-interface.js';
import type { SourceFiles } from './source-files.js';
import { doesNothing } from './syntax-tree.js';

/** The names that a copy passes on. */
export type Reexports = ReadonlyMap<string, Binding>;

type Offer = 'yes' | 'no' | 'unknown';

export class Narrower {
  private readonly inert: Map<string, boolean> = new Map();

  constructor(
    private readonly files: SourceFiles,
    private readonly parse: Parse
  ) {}

  /** Undefined if any of the names needs the barrel itself. */
  reexportsFor(barrel: string, names: readonly string[]): Reexports | undefined {
    const module = this.files.interfaceOf(barrel);
    if (!module?.hasKnownExports) return undefined;
    const reexports = new Map<string, Binding>();
    for (const name of names) {
      const binding = this.bindingOf(barrel, module, name);
      if (binding === undefined || !this.leadsSomewhere(barrel, binding)) return undefined;
      reexports.set(name, binding);
    }
    // The modules that are kept stay in the barrel's order.
    const sources = reexports.size > 1 ? [...module.imports.keys()] : [];
    return new Map(
      [...reexports].sort(([, a], [, b]) => sources.indexOf(a.source) - sources.indexOf(b.source))
    );
  }

  private bindingOf(barrel: string, module: ModuleInterface, name: string): Binding | undefined {
    if (module.exportedImports.has(name))
      return this.isInert(barrel, module) ? module.exportedImports.get(name) : undefined;
    if (module.reexports.has(name) || module.ownExports.has(name) || name === 'default')
      return module.reexports.get(name);
    const [offer, source] = this.offerOfStars(barrel, module, name, []);
    return offer === 'yes' ? { source: source as string, imported: name } : undefined;
  }

  /** Where it does not, the real barrel gives the host's own error, or a name from an emptied module. */
  private leadsSomewhere(barrel: string, { source, imported }: Binding): boolean {
    const target = this.files.resolve(source, barrel);
    // The host would take a relative external from the folder of the copy, which has none.
    if (target.kind !== 'file')
      return (target.kind === 'builtin' || target.kind === 'external') && !isPath(source);
    return imported === undefined || this.offerOf(target, imported, []) !== 'no';
  }

  /** Running a module runs its own code, and each module with side effects that it imports. */
  private isInert(barrel: string, module: ModuleInterface): boolean {
    const isFree = (source: string): boolean => {
      const target = this.files.resolve(source, barrel);
      return target.kind === 'file' && target.sideEffects === false;
    };
    const isInert =
      this.inert.get(barrel) ??
      (doesNothing(this.parse, module.ownCode()) && [...module.imports.keys()].every(isFree));
    this.inert.set(barrel, isInert);
    return isInert;
  }

  private offerOf({ path: file, suffix }: FileOutcome, name: string, above: readonly string[]): Offer {
    const module = suffix === '' ? this.files.interfaceOf(file) : undefined;
    if (!module?.hasKnownExports || above.includes(file)) return 'unknown';
    if (module.ownExports.has(name) || module.reexports.has(name) || module.exportedImports.has(name))
      return 'yes';
    return name === 'default' ? 'no' : this.offerOfStars(file, module, name, above)[0];
  }

  /** 'yes' comes with the one star that offers the name. */
  private offerOfStars(
    file: string,
    { stars }: ModuleInterface,
    name: string,
    above: readonly string[]
  ): [Offer, string?] {
    const chain = [...above, file];
    let provider: string | undefined;
    for (const source of stars) {
      const target = this.files.resolve(source, file);
      const offer = target.kind === 'file' ? this.offerOf(target, name, chain) : 'unknown';
      if (offer === 'unknown' || (offer === 'yes' && provider !== undefined)) return ['unknown'];
      if (offer === 'yes') provider = source;
    }
    return provider === undefined ? ['no'] : ['yes', provider];
  }
}

const spelt = (name: string): string =>
  /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : JSON.stringify(name);

export function codeOf(reexports: Reexports): string {
  const lines = [...reexports].map(([name, { source, imported }]) => {
    const clause =
      imported === undefined ? `* as ${spelt(name)}` : `{ ${spelt(imported)} as ${spelt(name)} }`;
    return `export ${clause} from ${JSON.stringify(source)};`;
  });
  return lines.join('\n');
}
