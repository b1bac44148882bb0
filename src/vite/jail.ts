// `jail` in Vite, which reads many files without asking a plugin.
import path from 'node:path';
import type { OutputBundle, Plugin, PluginContext } from 'rollup';
import { toSlashes } from '../fs/paths.js';
import type { PreResolver } from './pre-resolver.js';
import { STYLE_SHEET } from './style-overrides.js';
import type { ViteConfig, ViteEnvironment, ViteIdResolver } from './types.js';

const CSS_URL = /\burl\(\s*["']?([^"'()\n]+)/g;
const ASSET_URL = /\bnew URL\(\s*["'`]([^"'`\n]+)["'`]\s*,\s*import\.meta\.url/g;
const INLINE_IN_PAGE = /(?<=["'=\s,])([^"'=\s,<>?]+)\?(?:[^"'\s<>]*&)?inline\b/g;

/** The files behind all that a build is about to write. */
function sourcesOf(context: PluginContext, bundle: OutputBundle, { isWorker, root }: ViteConfig): string[] {
  // You have named an entry yourself, unless it is a worker's.
  const modules = [...context.getModuleIds()].filter((id) => {
    const { code, isEntry } = context.getModuleInfo(id) ?? {};
    return typeof code === 'string' && (isWorker || !isEntry);
  });
  const assets = Object.values(bundle).flatMap((file) =>
    file.type === 'asset' ? file.originalFileNames : []
  );
  const entries = new Set(
    Object.values(bundle).map((file) => file.type === 'chunk' && file.isEntry && file.facadeModuleId)
  );
  return [
    ...modules,
    ...assets.map((name) => toSlashes(path.resolve(root, name))).filter((file) => !entries.has(file))
  ];
}

/** An asset that becomes a data: URL leaves no trace in the output, so one from outside is written as a file. */
export function keepOutsideAssetsVisible(preResolver: PreResolver, build: ViteConfig['build'] = {}): void {
  const { assetsInlineLimit: limit = 0 } = build;
  build.assetsInlineLimit = (file, content): boolean | undefined => {
    if (preResolver.refusalOf(file) !== undefined) return false;
    return typeof limit === 'function' ? limit(file, content) : content.length < Number(limit);
  };
}

export function jailHooks(preResolver: PreResolver, { config }: ViteEnvironment): Partial<Plugin> {
  function check(context: PluginContext, id: string): void {
    const refusal = preResolver.refusalOf(id);
    if (refusal !== undefined) context.error(refusal);
  }
  const hooks: Partial<Plugin> = {
    // With "?inline", and in a library, Vite inlines an asset whatever the limit.
    transform: {
      order: 'pre',
      filter: { code: /\burl\(|\bnew URL\(|[?&]inline\b/ },
      handler(code, id): void {
        const pattern = STYLE_SHEET.test(id) ? CSS_URL : id.endsWith('.html') ? INLINE_IN_PAGE : ASSET_URL;
        for (const [, reference = ''] of code.matchAll(pattern))
          check(this, path.join(reference.startsWith('/') ? config.root : path.dirname(id), reference));
      }
    }
  };
  if (config.command === 'build') {
    hooks.generateBundle = {
      order: 'post',
      handler(_options, bundle): void {
        for (const id of sourcesOf(this, bundle, config)) check(this, id);
      }
    };
  } else {
    hooks.load = function (id): void {
      check(this, id);
    };
  }
  return hooks;
}

/** For the resolvers that own-resolvers.ts describes. */
export function jailOwnResolvers(preResolver: PreResolver, config: ViteConfig): void {
  const { createResolver } = config;
  if (createResolver === undefined) return;
  config.createResolver = function (options): ViteIdResolver {
    const resolve = createResolver.call(this, options);
    // The pre-bundler has a gentler guard of its own.
    if (options?.scan) return resolve;
    return async (...request) => {
      const id = await resolve(...request);
      const refusal = id === undefined ? undefined : preResolver.refusalOf(id);
      if (refusal !== undefined) throw new Error(refusal);
      return id;
    };
  };
}
