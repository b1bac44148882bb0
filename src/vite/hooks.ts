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
  const { options } = instance.settings;
  let adapter: Adapter | undefined;
  const adapt = (): Adapter => (adapter ??= new (loadVite().Adapter)(instance, createPlugin));
  const hooks = {
    // Puts the `pre` plugin after Vite's aliases and before its resolver. `resolveId` here stays last.
    ...((overridingOptions(options).length > 0 || options.platform === 'node') && { enforce: 'pre' }),
    config: {
      order: 'pre',
      handler: (config: ViteUserConfig): object | undefined => adapt().readUserConfig(config)
    },
    configEnvironment: {
      order: 'post',
      handler: (name: string, config: ViteUserConfig): void => adapt().readEnvironment(name, config)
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
