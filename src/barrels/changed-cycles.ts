// The order guard sees the app only as far as our own resolver can follow it. This looks at the finished graph, so that a
// cycle behind an alias cannot break in silence.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { loadDiagnostics } from '../diagnostics/load.js';
import { parseCopyId } from './copy-id.js';
import type { SourceFiles } from './source-files.js';

/** When each module runs. */
function executionOrder(
  roots: readonly string[],
  importsOf: (id: string) => readonly string[]
): Map<string, number> {
  const order = new Map<string, number>();
  let count = 0;
  const visit = (id: string): void => {
    if (order.has(id)) return;
    order.set(id, Infinity);
    importsOf(id).forEach(visit);
    order.set(id, count++);
  };
  roots.forEach(visit);
  return order;
}

export function warnOfChangedCycles(context: PluginContext, files: SourceFiles): void {
  const ids = [...context.getModuleIds()];
  if (!ids.some(parseCopyId)) return;
  const modules = ids.flatMap((id) => context.getModuleInfo(id) ?? []);
  const roots = [
    ...modules.filter(({ isEntry }) => isEntry),
    ...modules.filter(({ dynamicImporters }) => dynamicImporters.length > 0)
  ].map(({ id }) => id);
  const loaded = new Map(modules.map(({ id, importedIds }) => [id, importedIds]));
  const now = executionOrder(roots, (id) => loaded.get(id) ?? []);
  const runsFirst = (order: Map<string, number>, a: string, b: string): boolean =>
    (order.get(a) ?? NaN) < (order.get(b) ?? NaN);
  const tooEarly = modules
    .filter(({ id, isIncluded }) => isIncluded && path.isAbsolute(id))
    .flatMap(({ id, importedIds }) =>
      importedIds.filter((other) => runsFirst(now, id, other)).map((other) => ({ id, other }))
    );
  if (tooEarly.length === 0) return;

  // Reading all that was skipped is costly, so only the barrels of packages with a cycle are opened.
  const packages = new Set(tooEarly.map(({ id }) => files.packageOf(id)));
  const opened = (id: string): string => {
    const barrel = parseCopyId(id)?.barrel;
    return barrel !== undefined && packages.has(files.packageOf(barrel)) ? barrel : id;
  };
  const before = executionOrder(
    roots,
    (id) => loaded.get(id)?.map(opened) ?? files.importsOf(id).map((file) => file.path)
  );
  const changed = tooEarly.find(({ id, other }) => runsFirst(before, other, id));
  if (changed === undefined) return;
  const name = files.packageOf(changed.id)?.json.name;
  context.warn(loadDiagnostics().describeChangedCycle(changed.id, changed.other, name));
}
