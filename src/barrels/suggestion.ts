// Tries `lazyBarrels` on the graph of a build that ran without it.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import type { Log } from '../diagnostics/fixes/text.js';
import { loadDiagnostics } from '../diagnostics/load.js';
import type { Host } from '../host/host.js';
import type { Resolver } from '../resolver/resolver.js';
import { readInterface } from './module-interface.js';
import { OrderGuard } from './order.js';
import { importsOfCopy, type Planned, Planner, type Wish } from './planner.js';
import { SourceFiles } from './source-files.js';

/** The ids that the build would still load. */
function findLoaded(context: PluginContext, guard: OrderGuard): Set<string> {
  const { planner } = guard;
  const loaded = new Set([...context.getModuleIds()].filter((id) => context.getModuleInfo(id)?.isEntry));
  const copies = new Map<string, Planned>();
  for (const id of loaded) {
    const copy = copies.get(id);
    const importer = copy?.file.path ?? id;
    const module = copy ? undefined : context.getModuleInfo(id);
    const code = module?.code ?? '';
    const imports = copy?.reexports ? importsOfCopy(copy.reexports) : readInterface(code, true)?.imports;
    const replaced = new Set<string>();
    for (const [source, taken] of path.isAbsolute(importer) ? (imports ?? []) : []) {
      const file = planner.files.resolve(source, importer);
      if (file.kind !== 'file' || module?.importedIds.includes(file.path) === false) continue;
      const names = planner.namesOf(taken, code);
      const narrowed = names && guard.copyFor(importer, source, file, names);
      if (narrowed) copies.set(narrowed.id, narrowed);
      replaced.add(file.path);
      loaded.add(narrowed?.id ?? file.path);
    }
    for (const other of module?.importedIds ?? []) if (!replaced.has(other)) loaded.add(other);
    for (const other of module?.dynamicallyImportedIds ?? []) loaded.add(other);
  }
  return loaded;
}

/** `dropped` are the modules without side effects of which nothing was kept. */
export function suggestLazyBarrels(
  context: PluginContext,
  { entries, isExternal }: Host,
  resolver: Resolver,
  dropped: readonly string[],
  threshold: number
): Log | undefined {
  const files = new SourceFiles(resolver, isExternal);
  const tryWith = (wish: ReturnType<Wish>): { skipped: number; names: string[] } => {
    const planner = new Planner(files, context.parse, ({ rules }) => rules?.override.lazyBarrels ?? wish);
    const guard = new OrderGuard(planner, entries);
    const loaded = findLoaded(context, guard);
    const names = [...guard.neededNaming].flatMap(
      ({ path: file }) => resolver.layout.namedPackageOf(resolver.layout.fs.nodeAt(file))?.name ?? []
    );
    return { skipped: dropped.filter((id) => !loaded.has(id)).length, names: [...new Set(names)].sort() };
  };
  const byItself = tryWith('where-safe');
  const named = dropped.length - byItself.skipped > threshold / 2 ? tryWith(true) : byItself;
  // Naming a package gives up the order of its side effects, which is worth it only for many more modules.
  const isNamingWorthIt = byItself.skipped <= threshold || named.skipped - byItself.skipped > threshold / 2;
  const { skipped, names } = isNamingWorthIt ? named : { ...byItself, names: [] };
  return skipped > threshold ? loadDiagnostics().describeSkippableModules(skipped, names) : undefined;
}
