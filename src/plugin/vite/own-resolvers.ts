// Style sheets, `new URL()`, workers and template `import()` go through resolvers of Vite's own, which no
// plugin hook sees. They know about partials and the like, so they are given an alias's paths, not a file.
import type { Guide } from './guide.js';
import type { ViteConfig, ViteIdResolver } from './types.js';

function withPaths(guide: Guide, resolve: ViteIdResolver): ViteIdResolver {
  return async (id, importer, aliasOnly, ssr) => {
    const alias = importer === undefined || aliasOnly ? undefined : guide.aliasPathsOf(id, importer);
    if (importer === undefined || alias === undefined) return resolve(id, importer, aliasOnly, ssr);
    // `resolve.alias` comes first. In a style sheet a bare name is relative too, which a catch-all must not undo.
    const vites = await resolve(id, importer, !alias.isCatchAll, ssr);
    if (vites !== undefined) return vites;
    for (const candidate of alias.paths) {
      const file = await resolve(candidate, importer, false, ssr);
      if (file !== undefined) return file;
    }
    return guide.patternFor(id, importer) ?? resolve(id, importer, false, ssr);
  };
}

export function steerOwnResolvers(guide: Guide, config: ViteConfig): void {
  const { createResolver } = config;
  if (createResolver === undefined) return;
  config.createResolver = function (options): ViteIdResolver {
    const vites = createResolver.call(this, options);
    // The pre-bundler has a gentler guard of its own.
    if (options?.scan) return vites;
    const resolve = withPaths(guide, vites);
    return async (...question) => {
      const id = await resolve(...question);
      const refusal = id === undefined ? undefined : guide.refusalOf(id);
      if (refusal !== undefined) throw new Error(refusal);
      return id;
    };
  };
}
