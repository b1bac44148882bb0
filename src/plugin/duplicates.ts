import type { PluginContext } from 'rollup';
import { loadExplain } from '../lazy.js';
import type { Resolver } from '../resolver/resolver.js';

export function reportDuplicates(context: PluginContext, resolver: Resolver): void {
  const modules = [...context.getModuleIds()].flatMap((id) => context.getModuleInfo(id) ?? []);
  const logs = loadExplain().findDuplicates(resolver, modules);
  const [first] = logs;
  if (first !== undefined && resolver.settings.duplicates === 'error') {
    context.error({ ...first, message: logs.map(({ message }) => message).join('\n') });
  }
  for (const log of logs) context.warn(log);
}
