// The little that we use of Vite's types. Vite itself is not a dependency.
import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import type { Settings } from '../../options/settings.js';
import type { Resolver } from '../../resolver/resolver.js';

/** What the plugin lends to this part, which is built apart from the core. */
export interface Bridge {
  options: RollupNodeResolveOptions;
  settings: Settings;
  /** The notices that were logged. Vite resolves its config once for each environment that it builds. */
  noted: Set<string>;
  createResolver(settings: Settings, preserveSymlinks: boolean): () => Resolver;
}

export interface ViteResolveOptions {
  alias?: readonly { find: string | RegExp }[];
  conditions: string[];
  dedupe: string[];
  extensions: string[];
  mainFields: string[];
  preserveSymlinks: boolean;
}

export interface ViteEnvironmentOptions {
  consumer: 'client' | 'server';
  resolve: ViteResolveOptions;
  optimizeDeps: Partial<Record<'esbuildOptions' | 'rolldownOptions', { plugins?: unknown }>>;
}

export interface ViteConfig {
  cacheDir: string;
  command: 'build' | 'serve';
  createResolver?(options?: { scan?: boolean }): (...question: unknown[]) => Promise<string | undefined>;
  /** Absent before Vite 6. */
  environments?: Record<string, ViteEnvironmentOptions>;
  isProduction: boolean;
  logger: { info(message: string): void };
  resolve: ViteResolveOptions;
  root: string;
}

export interface ViteEnvironment {
  config: ViteConfig & ViteEnvironmentOptions;
}

export interface ViteServer {
  environments?: Record<
    string,
    { depsOptimizer?: { metadata: { depInfoList: { file: string; src?: string }[] } } }
  >;
}
