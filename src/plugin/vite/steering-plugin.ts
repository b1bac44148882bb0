import path from 'node:path';
import type { Plugin, PluginContext, ResolveIdResult } from 'rollup';
import { toSlashes } from '../../fs/paths.js';
import { isRequireCall, ownOptionsOf, PLUGIN_NAME, type ResolveOptions } from '../context.js';
import { Guide, needsSteering } from './guide.js';
import type { Bridge, ViteEnvironment } from './types.js';

type ViteResolveIdOptions = ResolveOptions & { scan?: boolean };

const STYLE_SHEET = /\.(?:css|less|s[ac]ss|styl|pcss)(?:\?|$)/;
const CSS_URL = /\burl\(\s*["']?([^"'()\n]+)/g;
const ASSET_URL = /\bnew URL\(\s*["'`]([^"'`\n]+)["'`]\s*,\s*import\.meta\.url/g;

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
    if (importer === undefined || ownOptionsOf(options)?.resolved) return null;
    const direction = guide.direct(specifier, importer, isRequireCall(options));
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
    },
    transform(code, id): null {
      if (guide.settings.jail === undefined) return null;
      // Vite reads these assets without asking any plugin.
      for (const [, reference = ''] of code.matchAll(STYLE_SHEET.test(id) ? CSS_URL : ASSET_URL)) {
        const refusal = guide.refusalOf(
          path.join(reference.startsWith('/') ? config.root : path.dirname(id), reference)
        );
        if (refusal !== undefined) this.error(refusal);
      }
      return null;
    }
  };
}
