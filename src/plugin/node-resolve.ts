import type { LoadResult, NormalizedInputOptions, Plugin, RollupOptions } from 'rollup';
import manifest from '../../package.json' with { type: 'json' };
import type { NodeResolveApi, NodeResolvePlugin, RollupNodeResolveOptions } from '../../types/api.cjs';
import { loadExplain } from '../lazy.js';
import { createSettings } from '../options/settings.js';
import { deservesAdvice } from '../options/validate.js';
import { importerFileOf, isRolldown, PLUGIN_NAME } from './context.js';
import { reportDuplicates } from './duplicates.js';
import { findEmptiedSources, loadEmptyModule, redirectNamedImports } from './empty-module.js';
import { createResolveId } from './resolve-id.js';
import { Session } from './session.js';
import { viteHooks } from './vite-hooks.js';

/** What `buildStart` is not shown. `resolve` is Rolldown's. */
type HostOptions = RollupOptions & { resolve?: { symlinks?: boolean } };

const MODULE_DIRECTORY_WARNING = {
  message:
    '`customResolveOptions.moduleDirectory` is deprecated. Use `moduleDirectories`, which takes an array.',
  pluginCode: 'DEPRECATED_OPTION'
};

export function nodeResolve(userOptions?: RollupNodeResolveOptions): NodeResolvePlugin {
  const options = { ...userOptions };
  const session = new Session(createSettings(options));
  const api: NodeResolveApi = { getPackageInfoForId: (id) => session.packageInfoFor(id) };
  let owesOptionAdvice = deservesAdvice(options);

  const plugin: NodeResolvePlugin = {
    name: PLUGIN_NAME,
    version: manifest.version,
    api,
    getPackageInfoForId: api.getPackageInfoForId,

    options(hostOptions: HostOptions): null {
      session.watchOptions = hostOptions.watch || {};
      session.hasCache = Boolean(hostOptions.cache);
      if (hostOptions.resolve?.symlinks === false) session.hostPreservesSymlinks = true;
      return null;
    },

    buildStart(inputOptions: Partial<NormalizedInputOptions> = {}): void {
      const isListed = inputOptions.plugins?.some((other: Plugin) => other.api === api) ?? false;
      session.startBuild(this, inputOptions, isListed);
      if (options.customResolveOptions?.moduleDirectory) this.warn(MODULE_DIRECTORY_WARNING);
      if (owesOptionAdvice) for (const log of loadExplain().adviseOnOptions(options)) this.info?.(log);
      owesOptionAdvice = false;
    },

    resolveId: { order: 'post', handler: createResolveId(session) },

    load(id: string, loadOptions?: { rawId?: string; attributes?: unknown }): LoadResult {
      return loadEmptyModule(loadOptions?.rawId ?? id, !isRolldown(this ?? {}));
    },

    transform: {
      order: 'post',
      handler(code, id) {
        if (!session.settings.browser) return null;
        const resolver = session.resolverFor(this);
        const importer = importerFileOf(id, undefined);
        const sources = findEmptiedSources(
          code,
          (specifier) => resolver.resolve(specifier, importer, false, false).kind === 'empty'
        );
        return sources.length === 0 ? null : redirectNamedImports(this, code, id, sources, undefined);
      }
    },

    onLog(_level, { code, exporter, id }): void {
      if (code === 'UNRESOLVED_IMPORT' && exporter !== undefined)
        session.latestAdvisor?.confirm(exporter, id);
    },

    buildEnd(error): void {
      const { advisor, settings } = session;
      const resolver = session.resolverFor(undefined);
      try {
        if (error) return advisor?.confirmError(error);
        advisor?.review(this, resolver);
        if (advisor && settings.duplicates !== 'ignore') reportDuplicates(this, resolver);
      } finally {
        session.endBuild(this);
      }
    },

    shouldTransformCachedModule: {
      // The first answer counts, and the commonjs plugin always gives one.
      order: 'pre',
      handler(module): true | null {
        session.requireOrder?.noteActivity(module.id);
        const isStale = session.cachedModules?.isStale(this, session.resolverFor(this), module);
        session.watcher?.flush(this);
        return isStale || null;
      }
    },

    closeWatcher(): void {
      session.watcher?.close();
    }
  };
  return Object.assign(plugin, viteHooks(plugin, session, options));
}
