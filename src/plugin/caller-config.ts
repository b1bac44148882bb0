// What only the `options` hook is shown. Builds of one instance may overlap, so it travels to `buildStart`
// with its own build: in a plugin that has no hooks.
import type { Plugin, RollupLog, RollupOptions, WatcherOptions } from 'rollup';
import { PLUGIN_NAME } from './context.js';

/** `resolve` is Rolldown's. */
export type RawOptions = RollupOptions & { resolve?: { symlinks?: boolean } };

export interface CallerConfig {
  /** The `api` of the instance that this is meant for. */
  readonly owner: object;
  /** Whether `info` logs reach the caller's own handler, and not standard output. */
  readonly takesLogs: boolean;
  readonly keepsLinks: boolean;
  readonly hasCache: boolean;
  readonly hasFileSystem: boolean;
  readonly watch: WatcherOptions;
  /** The same object for each build of a watched config. */
  readonly output: object | undefined;
  /** Hears each warning just before the caller does, and may add to it. */
  onWarning: ((warning: RollupLog) => void) | undefined;
}

const CARRIER_NAME = `${PLUGIN_NAME}:config`;

function configsIn(plugins: readonly unknown[]): CallerConfig[] {
  return (plugins as (Plugin | undefined)[]).flatMap((plugin) =>
    plugin?.name === CARRIER_NAME ? plugin.api : []
  );
}

export function findCallerConfig(plugins: readonly unknown[], owner: object): CallerConfig | undefined {
  return configsIn(plugins).findLast((config) => config.owner === owner);
}

function withListener(options: RawOptions, config: CallerConfig): RawOptions {
  const { onLog, onwarn } = options;
  if (onLog) {
    return {
      ...options,
      onLog(level, log, handler): void {
        if (level === 'warn') config.onWarning?.(log);
        onLog(level, log, handler);
      }
    };
  }
  return {
    ...options,
    onwarn(warning, handler): void {
      config.onWarning?.(warning);
      if (onwarn) onwarn(warning, handler);
      else handler(warning);
    }
  };
}

/** Gives the options with the config on board. */
export function attachCallerConfig(options: RawOptions, owner: object, takesLogs: boolean): RawOptions {
  const plugins: unknown[] = [options.plugins ?? []].flat();
  const config: CallerConfig = {
    owner,
    // An earlier instance saw the handler before it was wrapped.
    takesLogs:
      takesLogs || (options.onLog !== undefined && configsIn(plugins).some((earlier) => earlier.takesLogs)),
    keepsLinks: options.resolve?.symlinks === false,
    hasCache: Boolean(options.cache),
    hasFileSystem: options.fs !== undefined,
    watch: options.watch || {},
    output: options.output,
    onWarning: undefined
  };
  return {
    ...withListener(options, config),
    plugins: [...(plugins as Plugin[]), { name: CARRIER_NAME, api: config }]
  };
}
