import path from 'node:path';
import type { Plugin, PluginContext, ResolveIdResult } from 'rollup';
import { withAddOns } from '../add-ons/table.js';
import { isInstalled, SCRIPT_EXTENSION, toSlashes } from '../fs/paths.js';
import { overridingOptions } from '../options/table.js';
import type { FileOutcome } from '../resolver/outcome.js';
import { isPath, packageNameOf } from '../resolver/specifier.js';
import { isRequireCall, ownOptionsOf, PLUGIN_NAME, PROBE } from '../host/context.js';
import { EMPTY_ID } from '../host/empty-module.js';
import type { Instance } from '../lifetimes/instance.js';
import type { Setup } from '../lifetimes/setup.js';
import { preResolverFor } from './pre-resolver.js';
import { jailHooks } from './jail.js';
import { addOwnAlias } from './own-resolvers.js';
import { Pages } from './pages.js';
import { styleOverrides } from './style-overrides.js';
import { isNodeLibrary, type ViteEnvironment, type ViteResolveIdOptions } from './types.js';

/** A filter expression of Rolldown's. No tsconfig applies inside node_modules. */
const OWN_IMPORTERS = [
  {
    kind: 'include',
    expr: {
      kind: 'not',
      expr: { kind: 'importerId', pattern: /[\\/]node_modules[\\/]/, params: { cleanUrl: false } }
    }
  }
];

/** The dev server cannot serve CommonJS as it is, so the file that an override has chosen is pre-bundled under its name. */
async function prebundled(
  { config, depsOptimizer }: ViteEnvironment,
  specifier: string,
  file: string
): Promise<string | undefined> {
  const isExcluded = config.optimizeDeps.exclude?.includes(packageNameOf(specifier));
  if (!depsOptimizer || depsOptimizer.options.noDiscovery || isExcluded || isPath(specifier))
    return undefined;
  if (!isInstalled(file) || !SCRIPT_EXTENSION.test(file)) return undefined;
  await depsOptimizer.scanProcessing;
  return depsOptimizer.getOptimizedDepId(depsOptimizer.registerMissingImport(specifier, toSlashes(file)));
}

/** Runs before Vite's resolver, and gives Vite the last word wherever it can. */
export function prePlugins(
  instance: Instance,
  environment: ViteEnvironment,
  usesRolldown: boolean
): Plugin[] {
  const optionNames = overridingOptions(instance.settings.options);
  const { config } = environment;
  if (optionNames.length === 0 && !isNodeLibrary(instance.settings, config)) return [];
  const preResolver = preResolverFor(instance, environment);
  const { packages, tsconfig } = preResolver.settings;
  if (tsconfig || packages)
    addOwnAlias(preResolver, config.resolve, packages && styleOverrides(instance, environment));
  const rootImporter = toSlashes(path.join(preResolver.settings.rootDir, 'package.json'));
  const isBuild = config.command === 'build';
  let pages: Pages | undefined;

  async function resolveFile(
    context: PluginContext,
    specifier: string,
    importer: string,
    options: ViteResolveIdOptions,
    file: FileOutcome
  ): Promise<ResolveIdResult> {
    const askVite = (id: string, from: string): ReturnType<PluginContext['resolve']> =>
      context.resolve(id, from, { ...options, skipSelf: true });
    const atRoot = preResolver.nameAtRoot(specifier, file);
    const byName = atRoot === undefined ? null : await askVite(atRoot, rootImporter);
    if (byName) return byName;
    const isOverridden = file.found.owner?.preferences !== undefined;
    const optimized =
      isOverridden && !isBuild && !options.scan && !isInstalled(importer)
        ? await prebundled(
            (context as { environment?: ViteEnvironment }).environment ?? environment,
            specifier,
            file.path
          )
        : undefined;
    if (optimized !== undefined) return optimized;
    const answer = await askVite(toSlashes(file.path) + file.suffix, importer);
    if (answer?.external && file.found.aliasOf) return { ...answer, external: 'relative' };
    return answer && isOverridden && file.sideEffects !== null
      ? { ...answer, moduleSideEffects: file.sideEffects }
      : answer;
  }

  async function resolveId(
    this: PluginContext,
    specifier: string,
    importer: string | undefined,
    options: ViteResolveIdOptions
  ): Promise<ResolveIdResult> {
    if (importer === undefined || ownOptionsOf(options)?.resolved) return null;
    const isRequire = isRequireCall(options);
    const early = preResolver.resolve(specifier, importer, isRequire);
    if (early === undefined) return preResolver.patternFor(specifier, importer);
    if (early.kind === 'file') return resolveFile(this, specifier, importer, options, early);
    // The scanner only looks for dependencies to pre-bundle; an error comes when the page asks.
    if (options.scan) return { id: specifier, external: true };
    if (early.kind === 'empty') return EMPTY_ID;
    if (early.kind === 'external') {
      if (early.option === 'resolveOnly' && pages?.leavesOut(this, early.id) === false) return null;
      const request = { specifier, importer, isRequire, isEntry: false };
      if (isBuild && early.option === 'externals' && !options.custom?.[PROBE])
        instance.find(this)?.notes?.leftOut.push({ request, outcome: early });
      return { id: early.id, external: early.isPath ? 'absolute' : true };
    }
    const answer =
      config.consumer === 'server'
        ? await this.resolve(specifier, importer, { ...options, skipSelf: true })
        : null;
    return answer?.external ? answer : this.error(early.message);
  }

  const canFilter =
    usesRolldown && isBuild && !preResolver.keepsBuiltins && optionNames.join() === 'tsconfig';
  const plugin: Plugin = {
    name: `${PLUGIN_NAME}:options`,
    buildStart({ input }): void {
      if (!isBuild) return;
      preResolver.setBuilding(true);
      pages =
        preResolver.settings.resolveOnly &&
        new Pages(Object.values(input), config.root, (context) => instance.buildOf(context).sink);
    },
    resolveId: canFilter ? { filter: OWN_IMPORTERS as object, handler: resolveId } : resolveId,
    ...(preResolver.settings.jail !== undefined && jailHooks(preResolver, environment)),
    buildEnd: (): void => preResolver.setBuilding(false),
    ...(preResolver.settings.resolveOnly && {
      renderChunk(_code, chunk): void {
        pages?.warnOfBareImports(this, chunk);
      }
    })
  };
  const setup: Setup = {
    settings: preResolver.settings,
    buildOf: (context) => instance.buildOf(context),
    resolverOf: () => preResolver.withOptions,
    resolveId
  };
  return withAddOns([plugin], setup, usesRolldown, 'vite') as Plugin[];
}
