// Style sheets, `new URL()`, workers and template `import()` go through resolvers of Vite's own, which no plugin hook sees:
// https://github.com/vitejs/vite/blob/main/packages/vite/src/node/idResolver.ts
import type { PluginContext } from 'rollup';
import { PLUGIN_NAME } from '../host/context.js';
import type { PreResolver } from './pre-resolver.js';
import type { StyleOverrides } from './style-overrides.js';
import type { ViteResolveIdOptions, ViteResolveOptions } from './types.js';

const OWN_REQUEST = `${PLUGIN_NAME}:paths`;
const NOT_RELATIVE = /^(?!\.\.?\/)/;

/**
 * Those resolvers read an environment's aliases when they are first used, which is after Vite's alias plugin
 * has. So one more alias reaches them alone. They know of partials and the like, so they are given paths to try.
 */
export function addOwnAlias(
  preResolver: PreResolver,
  resolve: ViteResolveOptions,
  overrides: StyleOverrides | undefined
): void {
  async function customResolver(
    this: PluginContext,
    id: string,
    importer: string | undefined,
    options: ViteResolveIdOptions
  ): Promise<string | null> {
    if (importer === undefined || options.scan || options.custom?.[OWN_REQUEST]) return null;
    const alias = preResolver.aliasPathsOf(id, importer);
    if (alias === undefined) return overrides?.(id, importer) ?? null;
    // In a style sheet a bare name is relative too, which a catch-all must not undo.
    for (const candidate of alias.isCatchAll ? [id, ...alias.paths] : alias.paths) {
      const file = await this.resolve(candidate, importer, {
        ...options,
        custom: { ...options.custom, [OWN_REQUEST]: true }
      });
      if (file) return file.id;
    }
    return preResolver.patternFor(id, importer) ?? null;
  }
  const others = (resolve.alias ?? []).filter(({ find }) => find !== NOT_RELATIVE);
  resolve.alias = [...others, { find: NOT_RELATIVE, replacement: '', customResolver }];
}
