// Hands Vite the options that its own resolver understands, so that they reach pre-bundling and SSR too.
import { toList, userConditionsOf } from '../../options/settings.js';
import { PLUGIN_NAME } from '../context.js';
import { changesRelativeImports, Guide, MODE_CONDITION, needsSteering } from './guide.js';
import { addPrebundlingPlugin } from './prebundling.js';
import type { Bridge, ViteConfig, ViteResolveOptions } from './types.js';

const FALLBACK_ONLY = ['modulesOnly', 'ignoreSideEffectsForRoot', 'trace'] as const;

const union = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())];
const without = (list: readonly string[], item: string): string[] => list.filter((other) => other !== item);

function handOver({ options, settings }: Bridge, resolve: ViteResolveOptions): void {
  const conditions = userConditionsOf(options);
  if (conditions.includes('development') || conditions.includes('production')) {
    resolve.conditions = without(resolve.conditions, MODE_CONDITION);
  }
  if (options.mainFields) resolve.mainFields = [...settings.mainFields];
  if (settings.browser) {
    if (!resolve.mainFields.includes('browser')) resolve.mainFields = ['browser', ...resolve.mainFields];
    conditions.push('browser');
  } else if (options.browser === false) {
    resolve.mainFields = without(resolve.mainFields, 'browser');
    resolve.conditions = without(resolve.conditions, 'browser');
  }
  resolve.conditions = union(resolve.conditions, conditions);
  // Vite's own extensions stay, last: its TypeScript and JSX support rests on them.
  if (options.extensions) resolve.extensions = union(settings.extensions, resolve.extensions);
  if (!options.rootDir) resolve.dedupe = union(resolve.dedupe, toList(options.dedupe));
}

function noticesFor({ options, settings }: Bridge, { command, environments }: ViteConfig): string[] {
  const notices = FALLBACK_ONLY.filter((name) => options[name]).map(
    (name) => `\`${name}\` applies only to imports that Vite cannot resolve itself.`
  );
  if (!settings.allowFolderMapping)
    notices.push('`allowExportsFolderMapping` has no effect on what Vite resolves.');
  if (options.preferBuiltins !== undefined)
    notices.push('`preferBuiltins` has no effect: Vite handles built-ins.');
  if (!settings.moduleDirectories.includes('node_modules')) {
    notices.push('`moduleDirectories` cannot stop Vite from searching node_modules as well.');
  }
  if (command === 'serve' && settings.resolveOnly) {
    notices.push('`resolveOnly` has no effect in the dev server, which cannot leave an import external.');
  }
  if (command === 'serve' && settings.duplicates !== 'ignore')
    notices.push('`duplicates` is checked only in builds.');
  if (environments === undefined && needsSteering(options)) {
    notices.push(
      '`jail`, `resolveOnly`, `tsconfig` and the search folders need Vite 6 or later to override Vite.'
    );
  }
  return notices;
}

/** `@import` goes through resolvers of Vite's own that no plugin hook sees. */
function jailStyleSheets(guide: Guide, config: ViteConfig): void {
  const { createResolver } = config;
  if (createResolver === undefined) return;
  config.createResolver = function (options) {
    const resolve = createResolver.call(this, options);
    // The pre-bundler has a gentler guard of its own.
    if (options?.scan) return resolve;
    return async (...question) => {
      const id = await resolve(...question);
      const refusal = id === undefined ? undefined : guide.refusalOf(id);
      if (refusal !== undefined) throw new Error(refusal);
      return id;
    };
  };
}

export function configure(bridge: Bridge, config: ViteConfig, usesRolldown: boolean): void {
  for (const notice of noticesFor(bridge, config)) {
    if (!bridge.noted.has(notice)) config.logger.info(`[plugin ${PLUGIN_NAME}] ${notice}`);
    bridge.noted.add(notice);
  }
  handOver(bridge, config.resolve);
  for (const environment of Object.values(config.environments ?? {})) {
    handOver(bridge, environment.resolve);
    if (
      config.command === 'serve' &&
      (needsSteering(bridge.options) || changesRelativeImports(bridge.options))
    ) {
      addPrebundlingPlugin(new Guide(bridge, config, environment), environment, usesRolldown);
    }
  }
  const client = config.environments?.client;
  if (client && bridge.settings.jail !== undefined)
    jailStyleSheets(new Guide(bridge, config, client), config);
}
