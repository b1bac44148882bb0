import path from 'node:path';
import type { Plugin, PluginContext, ResolveIdResult } from 'rollup';
import { toSlashes } from '../../fs/paths.js';
import { PLUGIN_NAME, type ResolveOptions } from '../context.js';
import { Guide, needsSteering } from './guide.js';
import type { Bridge, ViteEnvironment } from './types.js';

type ViteResolveIdOptions = ResolveOptions & { scan?: boolean };

/** Runs before Vite's resolver, and gives Vite the last word wherever it can. */
export function steeringPlugin(bridge: Bridge, { config }: ViteEnvironment): Plugin | undefined {
  if (!needsSteering(bridge.options)) return undefined;
  const guide = new Guide(bridge, config, config);
  const rootImporter = toSlashes(path.join(guide.settings.rootDir, 'package.json'));

  async function resolveId(
    this: PluginContext,
    specifier: string,
    importer: string | undefined,
    options: ViteResolveIdOptions
  ): Promise<ResolveIdResult> {
    const own = options.custom?.[PLUGIN_NAME] as { isRequire?: boolean; resolved?: unknown } | undefined;
    if (importer === undefined || own?.resolved) return null;
    const direction = guide.direct(
      specifier,
      importer,
      Boolean(own?.isRequire) || options.kind === 'require-call'
    );
    if (direction === undefined) return null;
    const askVite = (id: string, from: string): ReturnType<PluginContext['resolve']> =>
      this.resolve(id, from, { ...options, skipSelf: true });

    if (direction.kind === 'file') {
      // By name, so that the package is still pre-bundled or left external for SSR.
      const deduped = guide.isDeduped(specifier) ? await askVite(specifier, rootImporter) : null;
      return deduped ?? askVite(toSlashes(direction.path) + direction.suffix, importer);
    }
    // The scanner only looks for dependencies to pre-bundle; the error comes when the page asks.
    if (direction.kind === 'external' || options.scan) return { id: specifier, external: true };
    const answer = config.consumer === 'server' ? await askVite(specifier, importer) : null;
    return answer?.external ? answer : this.error(direction.message);
  }

  return {
    name: `${PLUGIN_NAME}:options`,
    resolveId,
    load(id): null {
      const refusal = guide.refusalOf(id);
      if (refusal === undefined || (config.command === 'build' && this.getModuleInfo(id)?.isEntry))
        return null;
      return this.error(refusal);
    }
  };
}
