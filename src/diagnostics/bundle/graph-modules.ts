import type { PluginContext } from 'rollup';
import type { GraphModule } from './module-graph.js';

export interface Chunk {
  modules: Record<string, { renderedLength: number }>;
}

/** A build's modules. With `chunks`, it is they that say what tree-shaking has kept, which Rolldown tells no sooner. */
export function graphModulesOf(context: PluginContext, chunks?: readonly Chunk[]): GraphModule[] {
  const modules = [...context.getModuleIds()].flatMap((id) => context.getModuleInfo(id) ?? []);
  if (chunks === undefined) return modules;
  const rendered = chunks.flatMap((chunk) => Object.entries(chunk.modules));
  const kept = new Set(rendered.flatMap(([id, module]) => (module.renderedLength > 0 ? id : [])));
  return modules.map(({ id, importers, dynamicImporters, isEntry, isExternal }) => ({
    id,
    importers,
    dynamicImporters,
    isEntry,
    isExternal,
    isIncluded: kept.has(id)
  }));
}
