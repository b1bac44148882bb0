// What only the `options` hook is shown. Nothing links that call to `buildStart`, and the builds of one instance
// may overlap, so the two are matched by the options that both are shown. https://rollupjs.org/plugin-development/#options
import type { NormalizedInputOptions, OutputOptions, RollupOptions, WatcherOptions } from 'rollup';

/** `platform` and `resolve` are Rolldown's. */
export type RawOptions = RollupOptions & { platform?: string; resolve?: { symlinks?: boolean } };
type StartOptions = Partial<NormalizedInputOptions>;

export interface CallerConfig {
  /** Whether `info` logs reach the caller's own handler, and not standard output. */
  readonly takesLogs: boolean;
  readonly keepsLinks: boolean;
  readonly hasFileSystem: boolean;
  readonly watch: WatcherOptions;
  readonly input: RollupOptions['input'];
  readonly outputs: readonly OutputOptions[];
}

interface Waiting {
  config: CallerConfig;
  input: string;
  plugins: unknown[];
  flags: string;
}

const inputOf = ({ input = [] }: RawOptions | StartOptions): string =>
  JSON.stringify(typeof input === 'string' ? [input] : input);

const flagsOf = ({ cache, logLevel = 'info', preserveSymlinks }: RawOptions | StartOptions): string =>
  String([cache === false, Boolean(cache), logLevel, Boolean(preserveSymlinks)]);

export class CallerConfigs {
  /** Oldest first. */
  private readonly waiting: Waiting[] = [];
  /** Rolldown's watcher calls `options` once, and then shows each `buildStart` the same object. */
  private readonly matched: WeakMap<StartOptions, CallerConfig | undefined> = new WeakMap();

  add(options: RawOptions): void {
    const config = {
      takesLogs: options.onLog !== undefined,
      keepsLinks: options.resolve?.symlinks === false,
      hasFileSystem: options.fs !== undefined,
      watch: options.watch || {},
      input: options.input,
      outputs: [options.output ?? []].flat()
    };
    const plugins = ([options.plugins] as unknown[]).flat(Infinity).filter(Boolean);
    this.waiting.push({ config, input: inputOf(options), plugins, flags: flagsOf(options) });
  }

  /** Undefined if `options` was not called, as when another plugin's `options` hook has added us. */
  find(options: StartOptions): CallerConfig | undefined {
    if (!this.matched.has(options)) this.matched.set(options, this.takeBestMatch(options));
    return this.matched.get(options);
  }

  /** Later `options` hooks may have changed any field. Builds that look alike start in the order in which they came. */
  private takeBestMatch(options: StartOptions): CallerConfig | undefined {
    const started: readonly unknown[] = options.plugins ?? [];
    const scores = this.waiting.map(({ input, plugins, flags }) => {
      const likeness =
        Number(input === inputOf(options)) + Number(plugins.every((plugin) => started.includes(plugin)));
      return (
        likeness && likeness + Number(plugins.length === started.length) + Number(flags === flagsOf(options))
      );
    });
    const best = Math.max(0, ...scores);
    return this.waiting.splice(best > 0 ? scores.indexOf(best) : -1, 1)[0]?.config;
  }
}
