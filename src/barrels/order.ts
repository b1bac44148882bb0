// Skipping modules changes the order in which the rest run. That matters to a cycle, and to the files that a package
// lists as having side effects, such as style sheets.
import type { Manifest } from '../package/manifest.js';
import type { FileOutcome } from '../resolver/outcome.js';
import { isPath, packageNameOf } from '../resolver/specifier.js';
import { listsEffects, type Planned, type Planner } from './planner.js';
import type { SourceFiles } from './source-files.js';

/** What the app holds, as far as our resolver can follow it from the entries. */
interface Survey {
  /** A file of each cycle. */
  cyclic: Set<string>;
  /** The packages that have a listed file in it. */
  listing: Set<Manifest | null>;
}

export class OrderGuard {
  /** The packages that would have stopped a copy, had the user not named them. */
  readonly neededNaming: Set<Manifest> = new Set();
  private readonly files: SourceFiles;
  /** Ids with no cycle and no listed file below them. */
  private readonly clean: Set<string> = new Set();
  private readonly verdicts: Map<string, boolean> = new Map();
  private survey: Survey | undefined = undefined;

  constructor(
    readonly planner: Planner,
    private readonly entries: readonly string[]
  ) {
    this.files = planner.files;
  }

  /** The copy that an import gets, if it gets one. */
  copyFor(
    importer: string,
    specifier: string,
    file: FileOutcome,
    names: readonly string[]
  ): Planned | undefined {
    const copy = this.planner.plan(importer, specifier, file, names);
    if (copy.reexports === undefined) return undefined;
    const isSafe =
      this.verdicts.get(copy.id) ?? (this.hasFreeOrder(copy) && !this.ordersRestOfApp(file.path));
    this.verdicts.set(copy.id, isSafe);
    const owner = file.found.owner as Manifest;
    if (isSafe && (listsEffects(owner) || this.files.interfaceOf(file.path)?.hasDirective))
      this.neededNaming.add(owner);
    return isSafe ? copy : undefined;
  }

  /** Whether all that a copy loads may run at any time. */
  private hasFreeOrder(copy: Planned): boolean {
    const visited = new Set<string>();
    const stack: Planned[] = [];
    let hasCycle = false;
    const visit = (module: Planned | undefined): boolean => {
      if (module === undefined || this.hasListedEffects(module.file)) return false;
      if (this.clean.has(module.id)) return true;
      if (visited.has(module.id)) {
        const start = stack.findIndex(({ id }) => id === module.id);
        hasCycle ||= start >= 0;
        return start < 0 || this.isEnteredAsBefore(stack, start);
      }
      visited.add(module.id);
      stack.push(module);
      const isFree = this.planner.importsOf(module).every(visit);
      stack.pop();
      return isFree;
    };
    const isFree = visit(copy);
    if (isFree && !hasCycle) for (const id of visited) this.clean.add(id);
    return isFree;
  }

  private hasListedEffects({ sideEffects, found: { owner } }: FileOutcome): boolean {
    if (sideEffects !== true || owner === null || !listsEffects(owner)) return false;
    if (this.planner.wishFor(owner) !== true) return true;
    this.neededNaming.add(owner);
    return false;
  }

  /** A cycle inside another package, as d3-selection is to d3, is entered by that package's entry either way. */
  private isEnteredAsBefore(stack: readonly Planned[], start: number): boolean {
    const packages = stack.map(({ file }) => this.files.packageOf(file.path));
    const home = packages[start];
    const { specifier } = stack[packages.indexOf(home ?? null)] as Planned;
    const isByName = !isPath(specifier) && specifier === packageNameOf(specifier);
    return home !== packages[0] && isByName && packages.slice(start).every((other) => other === home);
  }

  /** The app may reach a skipped module by another way, as by 'kit/base.js', and rely on the barrel to have run it. */
  private ordersRestOfApp(barrel: string): boolean {
    const { files } = this;
    const { cyclic, listing } = (this.survey ??= this.surveyApp());
    const home = files.packageOf(barrel);
    if ([...cyclic].some((file) => files.packageOf(file) === home && files.reachedFrom(barrel).has(file)))
      return true;
    if (listing.size === 0) return false;
    const imported = [...files.reachedFrom(barrel)].flatMap((file) => files.importsOf(file));
    return imported.some(({ path }) => listing.has(files.packageOf(path)));
  }

  private surveyApp(): Survey {
    const { files } = this;
    const survey: Survey = { cyclic: new Set(), listing: new Set() };
    const isOpen = new Map<string, boolean>();
    const roots = this.entries.map((entry) => files.resolve(entry, undefined));
    const visit = (module: Planned | undefined): void => {
      if (module === undefined) return;
      const { path: file } = module.file;
      if (isOpen.get(module.id)) survey.cyclic.add(file);
      if (isOpen.has(module.id)) return;
      if (this.hasListedEffects(module.file)) survey.listing.add(files.packageOf(file));
      isOpen.set(module.id, true);
      this.planner.importsOf(module).forEach(visit);
      isOpen.set(module.id, false);
      const lazy = module.reexports ? [] : (files.interfaceOf(file)?.dynamicImports ?? []);
      roots.push(...lazy.map((source) => files.resolve(source, file)));
    };
    for (const root of roots)
      if (root.kind === 'file') visit({ id: root.path, file: root, specifier: root.path });
    return survey;
  }
}
