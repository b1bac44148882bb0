// Runs the propagation of `lazyBarrels` over the finished graph of a build without it.
import type { ModuleInfo, PluginContext } from 'rollup';
import { beforeProxy } from '../host/commonjs.js';
import type { Resolver } from '../resolver/resolver.js';
import { Demand } from './demand.js';
import { ModuleInterface } from '../package/module-interface.js';
import { Stars } from './stars.js';
import { isFile, isOnFor, type Limits, linkModule, openModule, type Target } from './waiting.js';

interface Read {
  readonly code: ModuleInterface;
  readonly targets: ReadonlyMap<string, Target | undefined>;
}

/** How many files the option would not load. */
export function countSkippable(context: PluginContext, input: Limits['input'], resolver: Resolver): number {
  const known = new Map<string, Read>();
  function read(id: string): Read {
    if (known.has(id)) return known.get(id) as Read;
    const info = context.getModuleInfo(id);
    const code = new ModuleInterface(info?.code ?? '', context.parse);
    const imports = info?.importedIdResolutions.map(beforeProxy);
    known.set(id, {
      code,
      targets: new Map([...code.sources.keys()].map((source, at) => [source, imports?.[at]]))
    });
    return read(id);
  }
  const limits: Limits = {
    input,
    isOnFor: (id) => isOnFor(resolver, id, true),
    targetOf: (source, importer) => read(importer).targets.get(source)
  };
  const stars = new Stars((id) => {
    const { code, targets } = read(id);
    return {
      names: [...code.own, ...code.passed.keys()],
      stars: code.stars.flatMap((source) => targets.get(source)?.id ?? [])
    };
  });
  const demand: Demand = new Demand(stars, {
    onReached(module): void {
      const info = context.getModuleInfo(module.id) as ModuleInfo;
      linkModule(demand, openModule(demand, info, read(module.id).code, limits, 'usual'), info);
    },
    onNeeded(): void {}
  });
  const modules = [...context.getModuleIds()].map((id) => context.getModuleInfo(id) as ModuleInfo);
  for (const { id, isEntry, implicitlyLoadedAfterOneOf } of modules)
    if (isEntry || implicitlyLoadedAfterOneOf.length > 0) demand.addEntry(id);
  return modules.filter(
    ({ id, importers, dynamicImporters, isExternal }) =>
      !demand.isReached(id) &&
      importers.length + dynamicImporters.length > 0 &&
      isFile({ id, external: isExternal, moduleSideEffects: false })
  ).length;
}
