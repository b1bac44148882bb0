import type { MinimalPluginContext, Plugin, PluginContext } from 'rollup';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { overridingOptions } from '../options/table.js';
import { isRolldown } from '../host/host.js';
import type { Instance } from '../lifetimes/instance.js';
import type { Setup } from '../lifetimes/setup.js';
import type { Adapter } from './adapter.js';
import { loadVite } from './load.js';
import {
  isNodeLibrary,
  type ViteConfig,
  type ViteEnvironment,
  type ViteServer,
  type ViteUserConfig
} from './types.js';

interface ViteSide {
  /** Those that only Vite calls. */
  readonly hooks: object;
  isConfigured(): boolean;
  /** Undefined unless a hook was called for one of Vite's environments. */
  setupFor(context: MinimalPluginContext): Setup | undefined;
  /** Whether the bundle runs on Node. Vite itself sees to that for a server. */
  needsNodePlatform(context: MinimalPluginContext): boolean;
}

const environmentOf = (context: object): ViteEnvironment | undefined =>
  (context as { environment?: ViteEnvironment }).environment;

export function viteHooks(
  instance: Instance,
  createPlugin: (options: RollupNodeResolveOptions) => Plugin
): ViteSide {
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
  return {
    hooks,
    isConfigured: () => adapter?.isConfigured ?? false,
    setupFor(context): Setup | undefined {
      const environment = environmentOf(context);
      return environment && adapter?.setupFor(context as PluginContext, environment);
    },
    needsNodePlatform(context): boolean {
      const environment = environmentOf(context);
      return environment !== undefined && isNodeLibrary(instance.settings, environment.config);
    }
  };
}
