import type { Plugin } from 'rollup';
import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import { steeringOptionsOf } from '../../options/steering.js';
import { isRolldown } from '../../host/host.js';
import type { Instance } from '../instance.js';
import type * as vite from './index.js';
import { loadVite } from './load.js';

/** The hooks that only Vite calls. */
export function viteHooks(
  instance: Instance,
  createPlugin: (options: RollupNodeResolveOptions) => Plugin
): { hooks: object; isConfigured(): boolean } {
  let adapter: vite.Adapter | undefined;
  const adapt = (): vite.Adapter => (adapter ??= new (loadVite().Adapter)(instance, createPlugin));
  const hooks = {
    // Puts the steering plugin after Vite's aliases and before its resolver. `resolveId` here stays last.
    ...(steeringOptionsOf(instance.settings).length > 0 && { enforce: 'pre' }),
    config: {
      order: 'pre',
      handler: (config: vite.ViteUserConfig): object | undefined => adapt().readUserConfig(config)
    },
    configEnvironment: {
      order: 'post',
      handler: (name: string, options: vite.ViteUserConfig): void => adapt().readEnvironment(name, options)
    },
    configResolved(this: { meta?: object } | undefined, config: vite.ViteConfig): void {
      adapt().configure(config, isRolldown(this));
    },
    applyToEnvironment(this: Plugin, environment: vite.ViteEnvironment): Plugin[] {
      return adapt().pluginsFor(environment, this);
    },
    configureServer: (server: vite.ViteServer): (() => void) => adapt().configureServer(server)
  };
  return { hooks, isConfigured: () => adapter?.isConfigured ?? false };
}
