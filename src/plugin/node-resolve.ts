import type { NormalizedInputOptions, Plugin } from 'rollup';
import manifest from '../../package.json' with { type: 'json' };
import type { NodeResolveApi, NodeResolvePlugin, RollupNodeResolveOptions } from '../../types/api.cjs';
import { loadExplain } from '../lazy.js';
import { createSettings } from '../options/settings.js';
import { deservesAdvice } from '../options/validate.js';
import { PLUGIN_NAME } from './context.js';
import { reportDuplicates } from './duplicates.js';
import { EMPTY_ID } from './empty-module.js';
import { createResolveId } from './resolve-id.js';
import { Session } from './session.js';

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

  return {
    name: PLUGIN_NAME,
    version: manifest.version,
    api,
    getPackageInfoForId: api.getPackageInfoForId,

    buildStart(inputOptions: Partial<NormalizedInputOptions> = {}): void {
      const isListed = inputOptions.plugins?.some((plugin: Plugin) => plugin.api === api) ?? false;
      session.startBuild(inputOptions, isListed);
      if (options.customResolveOptions?.moduleDirectory) this.warn(MODULE_DIRECTORY_WARNING);
      if (owesOptionAdvice) for (const log of loadExplain().adviseOnOptions(options)) this.info?.(log);
      owesOptionAdvice = false;
    },

    resolveId: { order: 'post', handler: createResolveId(session) },

    load(id: string, loadOptions?: { rawId?: string; attributes?: unknown }) {
      return (loadOptions?.rawId ?? id) === EMPTY_ID ? session.emptyModule.load(this) : null;
    },

    onLog(_level, { code, exporter, id }): void {
      if (code === 'UNRESOLVED_IMPORT' && exporter !== undefined) session.advisor?.confirm(exporter, id);
    },

    buildEnd(error): void {
      const { advisor, settings } = session;
      const resolver = session.resolverFor(undefined);
      try {
        if (error) return advisor?.confirmError(error);
        advisor?.review(this, resolver);
        if (advisor && settings.duplicates !== 'ignore') reportDuplicates(this, resolver);
      } finally {
        session.endBuild();
      }
    }
  };
}
