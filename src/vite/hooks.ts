import type { Plugin } from 'rollup';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { overridingOptions } from '../options/table.js';
import { isRolldown } from '../host/host.js';
import type { Adapter } from './adapter.js';
import { loadVite } from './load.js';
import type { Instance, ViteConfig, ViteEnvironment, ViteServer, ViteUserConfig } from './types.js';

/** The hooks that only Vite calls. */
export function viteHooks(
  instance: Instance,
  createPlugin: (options: RollupNodeResolveOptions) => Plugin
): { hooks: object; isConfigured(): boolean } {
  let adapter: Adapter | undefined;
  const adapt = (): Adapter => (adapter ??= new (loadVite().Adapter)(instance, createPlugin));
  const hooks = {
    // Puts the `pre` plugin after Vite's aliases and before its resolver. `resolveId` here stays last.
    ...(overridingOptions(instance.settings.options).length > 0 && { enforce: 'pre' }),
    config: {
      order: 'pre',
      handler: (config: ViteUserConfig): object | undefined => adapt().readUserConfig(config)
    },
    configEnvironment: {
      order: 'post',
      handler: (name: string, options: ViteUserConfig): void => adapt().readEnvironment(name, options)
    },
    configResolved(this: { meta?: object } | undefined, config: ViteConfig): void {
      adapt().configure(config, isRolldown(this));
    },
    applyToEnvironment(this: Plugin, environment: ViteEnvironment): Plugin[] {
      return adapt().pluginsFor(environment, this);
    },
    configureServer: (server: ViteServer): (() => void) => adapt().configureServer(server)
  };
  return { hooks, isConfigured: () => adapter?.isConfigured ?? false };
}
