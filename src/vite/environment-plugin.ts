import path from 'node:path';
import type { InputOptions, MinimalPluginContext, Plugin, PluginContext, RollupError } from 'rollup';
import { loadBarrels } from '../barrels/load.js';
import { MISSING_OPTIONAL_ID } from '../host/missing-optional.js';
import { describeResolveError } from './resolve-errors.js';
import { PreResolver } from './pre-resolver.js';
import { type Instance, runsInBrowser, type ViteEnvironment } from './types.js';

const VITE_HOOKS = [
  'config',
  'configEnvironment',
  'configResolved',
  'configureServer',
  'applyToEnvironment',
  'enforce'
];

function reportResolveError(
  context: PluginContext,
  instance: Instance,
  { config, name }: ViteEnvironment,
  error: RollupError
): void {
  const { withOptions } = new PreResolver(instance, config, config, runsInBrowser(config, name, config));
  const mentions = (id: string, specifier: string): boolean =>
    path.isAbsolute(id) &&
    [`"${specifier}"`, `'${specifier}'`].some((text) => context.getModuleInfo(id)?.code?.includes(text));
  // Rolldown wraps its errors in one.
  const { id: known } = (error as { errors?: RollupError[] }).errors?.[0] ?? error;
  const importersOf = (specifier: string): string[] =>
    known ? [known] : [...context.getModuleIds()].filter((id) => mentions(id, specifier));
  instance
    .find(context)
    ?.sink.tell(context, () => describeResolveError(withOptions, error.message, importersOf));
}

type OptionsHook = (this: MinimalPluginContext, options: InputOptions) => InputOptions;

/** Only Rollup's own list of plugins has a place before Vite's aliases. */
function withBarrelsPlugin(
  instance: Instance,
  { config, name }: ViteEnvironment,
  plugin: Plugin
): OptionsHook {
  return function (options) {
    (plugin.options as { handler: OptionsHook }).handler.call(this, options);
    const preResolver = new PreResolver(instance, config, config, runsInBrowser(config, name, config));
    preResolver.setBuilding(true);
    const barrels = loadBarrels().barrelsPlugin(() => preResolver.withOptions);
    return { ...options, plugins: [barrels, options.plugins].flat() };
  };
}

/** The copy of the plugin that an environment gets. Rolldown calls into JavaScript for each hook without a filter. */
export function pluginForEnvironment(
  instance: Instance,
  environment: ViteEnvironment,
  plugin: Plugin,
  usesRolldown: boolean
): Plugin {
  const { fallback, options, packages } = instance.settings;
  const { buildEnd, load, onLog } = plugin;
  // Vite has an empty module of its own for the browser field.
  const unwanted = fallback || packages ? VITE_HOOKS : [...VITE_HOOKS, 'transform'];
  const copy = Object.fromEntries(
    Object.entries(plugin).filter(([key]) => !unwanted.includes(key))
  ) as Plugin;
  if (typeof load === 'function')
    copy.load = { filter: { id: [/node-resolve:empty/, MISSING_OPTIONAL_ID] }, handler: load };
  if (typeof buildEnd === 'function')
    copy.buildEnd = function (error): void | Promise<void> {
      if (error) reportResolveError(this, instance, environment, error);
      return buildEnd.call(this, error);
    };
  if (typeof onLog === 'function' && Object.values(options).some((value) => value !== undefined))
    copy.onLog = function (level, log): ReturnType<typeof onLog> {
      // Rolldown takes us for upstream, whose options do nothing in Vite, and suggests removing the plugin.
      const suggestsRemoval = log.code === 'PREFER_BUILTIN_FEATURE' && log.message.includes('node-resolve');
      return suggestsRemoval ? false : onLog.call(this, level, log);
    };
  if (instance.settings.narrowsBarrels && !usesRolldown && environment.config.command === 'build')
    copy.options = { order: 'pre', handler: withBarrelsPlugin(instance, environment, plugin) };
  return copy;
}
