import type { Plugin } from 'rollup';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { loadVite } from '../lazy.js';
import { isRolldown } from './context.js';
import { Session } from './session.js';
import type { Bridge, ViteConfig, ViteEnvironment, ViteServer } from './vite/index.js';

/** The hooks that only Vite calls. */
export function viteHooks(plugin: Plugin, session: Session, options: RollupNodeResolveOptions): object {
  const rollupPart = { ...plugin };
  const bridge: Bridge = {
    options,
    settings: session.settings,
    noted: new Set(),
    createResolver(settings, preserveSymlinks) {
      const own = new Session(settings, preserveSymlinks);
      return () => own.resolverFor(undefined);
    }
  };
  return {
    // Puts the steering plugin after Vite's aliases and before its resolver. `resolveId` here stays last.
    enforce: 'pre',
    configResolved(this: { meta?: object } | undefined, config: ViteConfig): void {
      session.hostPreservesSymlinks = config.resolve.preserveSymlinks;
      loadVite().configure(bridge, config, isRolldown(this ?? {}));
    },
    applyToEnvironment(environment: ViteEnvironment): true | Plugin[] {
      const steering = loadVite().steeringPlugin(bridge, environment);
      return steering ? [steering, rollupPart] : true;
    },
    configureServer(server: ViteServer): void {
      session.sourceOf = (file): string | undefined => loadVite().sourceOfPrebundled(server, file);
    }
  };
}
