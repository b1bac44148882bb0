// The little that we use of Vite's types. Vite itself is not a dependency.
import type { RollupLog } from 'rollup';
import type { ResolveOptions } from '../host/context.js';
import type { Settings } from '../options/settings.js';

export interface ViteResolveOptions {
  alias?: readonly { find: string | RegExp; replacement?: string; customResolver?: unknown }[];
  conditions: string[];
  dedupe: string[];
  extensions: string[];
  mainFields: string[];
  noExternal?: true | string | RegExp | (string | RegExp)[];
  preserveSymlinks: boolean;
}

/** A config, or an environment's part of it, before Vite has filled in its defaults. */
export interface ViteUserConfig {
  environments?: Record<string, ViteUserConfig | undefined>;
  resolve?: Partial<ViteResolveOptions>;
  root?: string;
  ssr?: ViteUserConfig;
}

export interface ViteEnvironmentOptions {
  build?: ViteConfig['build'];
  consumer: 'client' | 'server';
  resolve: ViteResolveOptions;
  optimizeDeps: Partial<Record<'esbuildOptions' | 'rolldownOptions', { plugins?: unknown }>> & {
    exclude?: string[];
  };
}

export type ViteResolveIdOptions = ResolveOptions & { scan?: boolean };

export type ViteIdResolver = (
  id: string,
  importer?: string,
  aliasOnly?: boolean,
  ssr?: boolean
) => Promise<string | undefined>;

export interface ViteConfig {
  build?: {
    assetsInlineLimit?: number | ((file: string, content: Buffer) => boolean | undefined);
    lib?: unknown;
  };
  cacheDir: string;
  command: 'build' | 'serve';
  createResolver?(options?: { scan?: boolean }): ViteIdResolver;
  /** Absent before Vite 6. */
  environments?: Record<string, ViteEnvironmentOptions>;
  isProduction: boolean;
  isWorker?: boolean;
  logger: { info(message: string): void };
  resolve: ViteResolveOptions;
  root: string;
  ssr?: { target?: string };
}

interface OptimizedDependency {
  file: string;
  src?: string;
}

export interface ViteEnvironment {
  name: string;
  config: ViteConfig & ViteEnvironmentOptions;
  hot?: { send(payload: { type: 'full-reload' }): void };
  moduleGraph?: { invalidateAll(): void };
  depsOptimizer?: {
    metadata: { depInfoList: OptimizedDependency[] };
    options: { noDiscovery?: boolean };
    scanProcessing?: Promise<void>;
    registerMissingImport(id: string, file: string): OptimizedDependency;
    getOptimizedDepId(dependency: OptimizedDependency): string;
  };
}

export interface ViteServer {
  environments?: Record<string, ViteEnvironment>;
  middlewares: {
    use(
      handler: (error: RollupLog, request: unknown, response: unknown, next: (error: unknown) => void) => void
    ): void;
  };
  watcher: { on(event: 'change', listener: (file: string) => void): void };
}

/** Vite builds a library as it does a page, wherever it is to run. */
export function isNodeLibrary({ platform }: Settings, { build, command }: ViteConfig): boolean {
  return platform === 'node' && command === 'build' && Boolean(build?.lib);
}

export function runsInBrowser(
  settings: Settings,
  config: ViteConfig,
  name: string,
  { consumer }: ViteEnvironmentOptions
): boolean {
  if (consumer === 'client') return !isNodeLibrary(settings, config);
  return name === 'ssr' && config.ssr?.target === 'webworker';
}
