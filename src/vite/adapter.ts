import type { Plugin, PluginContext } from 'rollup';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { optionError } from '../options/check.js';
import { optionsThat } from '../options/table.js';
import { Sink } from '../diagnostics/sink.js';
import { PLUGIN_NAME } from '../host/context.js';
import type { Instance } from '../lifetimes/instance.js';
import type { Setup } from '../lifetimes/setup.js';
import type { Resolver } from '../resolver/resolver.js';
import { PreResolver, preResolverFor } from './pre-resolver.js';
import { explainServerErrors, reloadOnConfigEdits } from './dev-server.js';
import { environmentPlugins } from './environment-plugin.js';
import { type FixedLists, handOver } from './hand-over.js';
import { jailOwnResolvers, keepOutsideAssetsVisible } from './jail.js';
import { noticesFor } from './notices.js';
import { addPrebundlingPlugin, sourceOfPrebundled } from './prebundling.js';
import { prePlugins } from './pre-plugin.js';
import {
  isNodeLibrary,
  runsInBrowser,
  type ViteConfig,
  type ViteEnvironment,
  type ViteServer,
  type ViteUserConfig
} from './types.js';

type CreatePlugin = (options: RollupNodeResolveOptions) => Plugin;

/** The lists of a user's config that speak for an environment. Only the client inherits the top-level fields and conditions. */
function listsFor(
  { environments, resolve, ssr }: ViteUserConfig,
  name: string,
  isClient: boolean
): FixedLists['byUser'] {
  return {
    ...(isClient ? resolve : { extensions: resolve?.extensions }),
    ...(name === 'ssr' && ssr?.resolve),
    ...environments?.[name]?.resolve
  };
}

/** Fits one instance into Vite. It reads one config at a time, as Vite's hooks come. */
export class Adapter {
  isConfigured: boolean = false;
  /** It outlasts a config, since Vite resolves one for each environment that it builds. */
  private readonly sink: Sink = new Sink({ diagnostics: 'logs', takesLogs: true });
  private userConfig: ViteUserConfig = {};
  private readonly environmentLists: Map<string, FixedLists['byAnyone']> = new Map();
  private root: string | undefined = undefined;
  private usesRolldown: boolean = false;

  constructor(
    private readonly instance: Instance,
    private readonly createPlugin: CreatePlugin
  ) {}

  /** Called before any other plugin has had its say. Gives what to add to the config. */
  readUserConfig({ environments = {}, resolve, ssr }: ViteUserConfig): object | undefined {
    const copy = (part: ViteUserConfig | undefined): ViteUserConfig => ({ resolve: { ...part?.resolve } });
    const copies = Object.fromEntries(Object.entries(environments).map(([name, part]) => [name, copy(part)]));
    this.userConfig = { ...copy({ resolve }), ssr: copy(ssr), environments: copies };
    this.environmentLists.clear();

    // Workers are bundled with plugins of their own, but with the page's aliases.
    const { jail, tsconfig, options, rootDir } = this.instance.settings;
    const plugins = (): Plugin[] => [
      this.createPlugin({ jail, tsconfig, rootDir: options.rootDir ? rootDir : this.root })
    ];
    return tsconfig || jail ? { worker: { plugins } } : undefined;
  }

  readEnvironment(name: string, { resolve }: ViteUserConfig): void {
    this.environmentLists.set(name, { ...resolve });
  }

  configure(config: ViteConfig, usesRolldown: boolean): void {
    const { instance } = this;
    const { settings } = instance;
    this.isConfigured = true;
    this.root = config.root;
    this.usesRolldown = usesRolldown;
    const notices = [...noticesFor(settings, config, usesRolldown), ...this.handOverTo(config)];
    if (config.command === 'serve') this.joinPrebundling(config);
    const logger = {
      info: (log: unknown) => config.logger.info(`[plugin ${PLUGIN_NAME}] ${(log as Error).message}`)
    };
    if (notices.length > 0)
      this.sink.tell(logger, ({ notice }) => notices.map((cause) => notice('IGNORED_OPTION', cause)));
    if (settings.jail === undefined) return;
    const client = config.environments?.client;
    if (client === undefined)
      throw optionError('`jail` needs Vite 6 or later. Before that, it would not hold.');
    const preResolver = new PreResolver(instance, config, client, !isNodeLibrary(settings, config));
    jailOwnResolvers(preResolver, config);
    for (const { build } of Object.values(config.environments ?? {}))
      keepOutsideAssetsVisible(preResolver, build);
  }

  /** Vite calls the result once its own middlewares are in place. */
  configureServer(server: ViteServer): () => void {
    const { instance } = this;
    instance.owners.sourceOf = (file): string | undefined => sourceOfPrebundled(server, file);
    if (instance.settings.tsconfig) reloadOnConfigEdits(instance, server);
    return () => explainServerErrors(instance, server);
  }

  pluginsFor(environment: ViteEnvironment, plugin: Plugin): Plugin[] {
    const { instance } = this;
    return [
      ...prePlugins(instance, environment, this.usesRolldown),
      ...environmentPlugins(instance, environment, plugin)
    ];
  }

  /** For the hooks of one environment's build. */
  setupFor(context: PluginContext, environment: ViteEnvironment): Setup {
    const { instance } = this;
    let preResolver: PreResolver | undefined;
    function resolverOf(): Resolver {
      if (preResolver === undefined) {
        preResolver = preResolverFor(instance, environment);
        preResolver.setBuilding(true);
      }
      return preResolver.withOptions;
    }
    // The plugins on the bundler's list are not told of their environment, so this context stands in for theirs.
    return {
      settings: instance.settings,
      buildOf: () => instance.buildOf(context),
      resolverOf,
      resolveId: instance.resolveId
    };
  }

  private joinPrebundling(config: ViteConfig): void {
    const { instance, usesRolldown } = this;
    if (optionsThat(instance.settings.options, 'overrides', 'handed-over-and-prebundled').length === 0)
      return;
    for (const [name, environment] of Object.entries(config.environments ?? {})) {
      const isBrowser = runsInBrowser(instance.settings, config, name, environment);
      addPrebundlingPlugin(
        new PreResolver(instance, config, environment, isBrowser),
        environment,
        usesRolldown
      );
    }
  }

  /** Gives a notice for each list that could not be changed. */
  private handOverTo(config: ViteConfig): string[] {
    const { settings } = this.instance;
    const isBrowser = !isNodeLibrary(settings, config);
    // A worker's config shares its lists with the page's, so a change would reach the page's later imports.
    if (config.isWorker) {
      const given = config.environments?.client?.resolve ?? config.resolve;
      const wanted = { ...given };
      handOver(settings, wanted, isBrowser, this.fixedLists('client', true));
      return (['conditions', 'dedupe', 'extensions', 'mainFields'] as const)
        .filter((name) => String(wanted[name]) !== String(given[name]))
        .map(
          (name) =>
            `A worker gets the page's \`resolve.${name}\`, so give the plugin in \`plugins\` the same options`
        );
    }
    return [
      ...handOver(settings, config.resolve, isBrowser, this.fixedLists('client', true)),
      ...Object.entries(config.environments ?? {}).flatMap(([name, environment]) =>
        handOver(
          settings,
          environment.resolve,
          runsInBrowser(settings, config, name, environment),
          this.fixedLists(name, environment.consumer === 'client')
        )
      )
    ].map((name) => `Vite's config sets \`resolve.${name}\`, which wins over this plugin's options`);
  }

  private fixedLists(name: string, isClient: boolean): FixedLists {
    const byUser = listsFor(this.userConfig, name, isClient);
    return { byUser, byAnyone: this.environmentLists.get(name) ?? byUser };
  }
}
