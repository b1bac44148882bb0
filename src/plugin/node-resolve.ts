import type { LoadResult, NormalizedInputOptions, Plugin, PluginContext, TransformResult } from 'rollup';
import manifest from '../../package.json' with { type: 'json' };
import type { NodeResolvePlugin, RollupNodeResolveOptions } from '../../types/api.cjs';
import { withAddOns } from '../add-ons/table.js';
import { createSettings } from '../options/settings.js';
import type { RawOptions } from '../host/caller-config.js';
import { importerFileOf, PLUGIN_NAME } from '../host/context.js';
import { redirectNamedImports } from './emptied-names.js';
import { findEmptiedSources, loadEmptyModule, TAKES_NAMES } from '../host/empty-module.js';
import { isRolldown, startsBuild } from '../host/host.js';
import { Instance } from '../lifetimes/instance.js';
import { hasKeptCall, loadMissing } from '../host/kept-require.js';
import type { Setup } from '../lifetimes/setup.js';
import { BARRELS_KEY, type CachedModule } from '../rebuilds/format.js';
import { holdsMadeUpParts } from '../rebuilds/migrate.js';
import { createResolveId } from './resolve-id.js';
import { viteHooks } from '../vite/hooks.js';

const MODULE_DIRECTORY_WARNING = {
  message:
    '`customResolveOptions.moduleDirectory` is deprecated. Use `moduleDirectories`, which takes an array.',
  pluginCode: 'DEPRECATED_OPTION'
};

const MISPLACED_JAIL_ERROR = {
  message:
    "`jail` cannot hold in `rollupOptions.plugins`, where the plugin sees neither Vite's workers nor its assets. Move it to Vite's own `plugins`.",
  pluginCode: 'OUTSIDE_JAIL'
};

/** Only a build that can empty a module pays for this hook. */
function emptiedNamesHook(instance: Instance): Plugin['transform'] {
  return {
    order: 'post',
    filter: { code: TAKES_NAMES },
    handler(code, id, more): TransformResult | Promise<TransformResult> {
      const { resolver, host } = instance.buildOf(this);
      if (host.role !== 'listed') return null;
      const { rawId, moduleType } = (more ?? {}) as { rawId?: string; moduleType?: string };
      const importer = importerFileOf(id, rawId);
      const sources = findEmptiedSources(
        code,
        (specifier) =>
          resolver.peek({ specifier, importer, isRequire: false, isEntry: false }).kind === 'empty'
      );
      if (sources.length === 0) return null;
      return redirectNamedImports(this, code, id, sources, moduleType);
    }
  };
}

/** Whether `lazyBarrels` or a kept `require()` has left a mark on a cached module. Their options may be off now. */
function dependsOnItsBuild(module: CachedModule): boolean {
  return module.meta[BARRELS_KEY] === true || hasKeptCall(module.code) || holdsMadeUpParts(module);
}

export function nodeResolve(userOptions?: RollupNodeResolveOptions): NodeResolvePlugin {
  const instance = new Instance(createSettings({ ...userOptions }), createResolveId);
  const { api, resolveId, settings } = instance;
  const vite = viteHooks(instance, nodeResolve);
  const inRollup: Setup = {
    settings,
    buildOf: (context) => instance.buildOf(context),
    resolverOf: (context) => instance.buildOf(context).resolver,
    resolveId
  };

  const plugin: Plugin = {
    name: PLUGIN_NAME,
    version: manifest.version,
    api,

    options: {
      // Later, another plugin's `onLog` could pass for the caller's.
      order: 'pre',
      handler(options: RawOptions): RawOptions | null {
        if (!startsBuild(this)) return null;
        instance.configs.add(options);
        const inVite = vite.setupFor(this);
        // Before version 6, Vite has no environments.
        if (vite.isConfigured() && inVite === undefined) return null;
        const plugins = withAddOns(
          options.plugins,
          inVite ?? inRollup,
          isRolldown(this),
          inVite && 'bundler'
        );
        // Only with this can Rolldown's ES output call `require`: https://rolldown.rs/in-depth/bundling-cjs
        const isForNode = inVite
          ? vite.needsNodePlatform(this)
          : settings.platform === 'node' && !options.platform;
        if (isForNode && isRolldown(this)) return { ...options, plugins, platform: 'node' };
        return plugins === options.plugins ? null : { ...options, plugins };
      }
    },

    buildStart(inputOptions: Partial<NormalizedInputOptions> = {}): void {
      const build = instance.start(this, inputOptions);
      if (build === undefined) return;
      const { host } = build;
      if (settings.options.customResolveOptions?.moduleDirectory) this.warn(MODULE_DIRECTORY_WARNING);
      const isMisplaced = host.isVite && host.role === 'listed' && !vite.isConfigured();
      if (isMisplaced && settings.jail !== undefined) this.error(MISPLACED_JAIL_ERROR);
      build.start(this, isMisplaced);
    },

    resolveId: { order: 'post', handler: resolveId },

    load(
      this: PluginContext | undefined,
      id: string,
      loadOptions?: { rawId?: string; attributes?: unknown }
    ): LoadResult {
      if (id[0] !== '\0') return null;
      return (
        loadMissing(id) ??
        loadEmptyModule(loadOptions?.rawId ?? id, instance.find(this)?.host.isRolldown ?? false)
      );
    },

    ...(settings.canEmpty && { transform: emptiedNamesHook(instance) }),

    onLog(_level, log): void {
      if (log.code === 'UNRESOLVED_IMPORT') instance.hearWarning(log);
    },

    buildEnd(error): void {
      const build = instance.find(this);
      if (build === undefined || build.isOver) return;
      instance.end(build);
      build.end(this, error);
    },

    renderStart(): void {
      instance.find(this)?.watcher?.startPolling();
    },

    generateBundle(options, bundle): void {
      const build = instance.find(this);
      build?.endOutput(this, options, bundle, () => vite.setupFor(this)?.resolverOf(this) ?? build.resolver);
    },

    shouldTransformCachedModule: {
      // The first answer counts, and the commonjs plugin always gives one.
      order: 'pre',
      handler(module): true | null {
        if (dependsOnItsBuild(module)) return true;
        return instance.buildOf(this).parts.cache?.isStale(this, module) || null;
      }
    },

    closeWatcher(): void {
      const build = instance.find(this);
      if (build !== undefined) instance.closeWatcher(build);
    }
  };
  return Object.assign(plugin, vite.hooks, api) as NodeResolvePlugin;
}
