import path from 'node:path';
import type { MinimalPluginContext, Plugin, PluginContext, RollupError } from 'rollup';
import type { BarrelsBuild } from '../barrels/barrels-plugin.js';
import { loadBarrels } from '../barrels/load.js';
import type { RawOptions } from '../host/caller-config.js';
import type { Build } from '../externals/externals-plugin.js';
import { withKeptRequires } from '../externals/kept-requires.js';
import { findResolveErrors } from './resolve-errors.js';
import { preResolverFor } from './pre-resolver.js';
import { type Instance, isNodeLibrary, type ViteEnvironment } from './types.js';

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
  environment: ViteEnvironment,
  error: RollupError
): void {
  const { withOptions } = preResolverFor(instance, environment);
  const mentions = (id: string, specifier: string): boolean =>
    path.isAbsolute(id) &&
    [`"${specifier}"`, `'${specifier}'`].some((text) => context.getModuleInfo(id)?.code?.includes(text));
  // Rolldown wraps its errors in one.
  const { id: known } = (error as { errors?: RollupError[] }).errors?.[0] ?? error;
  const importersOf = (specifier: string): string[] =>
    known ? [known] : [...context.getModuleIds()].filter((id) => mentions(id, specifier));
  instance
    .find(context)
    ?.sink.tell(
      context,
      (diagnostics) =>
        findResolveErrors(diagnostics, withOptions, environment.config, error.message, importersOf),
      { resolver: withOptions }
    );
}

type OptionsHook = (this: MinimalPluginContext, options: RawOptions) => RawOptions | null;

/** Changes to the bundler's own options. */
function optionsHook(
  instance: Instance,
  environment: ViteEnvironment,
  plugin: Plugin,
  usesRolldown: boolean
): OptionsHook {
  const { settings } = instance;
  return function (options) {
    (plugin.options as { handler: OptionsHook }).handler.call(this, options);
    // Only with this can Rolldown's ES output call `require`: https://rolldown.rs/in-depth/bundling-cjs
    if (usesRolldown)
      return isNodeLibrary(settings, environment.config) ? { ...options, platform: 'node' } : null;
    const keepsRequires = settings.platform || settings.externals;
    if (!settings.skipsModules && !keepsRequires) return null;
    const preResolver = preResolverFor(instance, environment);
    const resolver = preResolver.withOptions;
    preResolver.setBuilding(true);
    // Vite tells only the plugins on its own list which environment calls them, so this context stands in for theirs.
    const buildOf = (): Build => instance.buildOf(this as PluginContext);
    // Only Rollup's own list of plugins has a place before Vite's aliases, and before its commonjs plugin.
    const plugins = keepsRequires
      ? withKeptRequires(options.plugins, settings, buildOf, () => resolver)
      : options.plugins;
    if (!settings.skipsModules) return { ...options, plugins };
    const barrelsBuild = (): BarrelsBuild => ({
      host: buildOf().host,
      resolver,
      sink: buildOf().sink,
      isAlone: false,
      stopClock() {}
    });
    return { ...options, plugins: loadBarrels().withBarrels(plugins, barrelsBuild) };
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
    copy.load = {
      filter: { id: /node-resolve:(?:empty|missing)/ },
      handler: load
    };
  if (typeof buildEnd === 'function')
    copy.buildEnd = function (error): void | Promise<void> {
      if (error) reportResolveError(this, instance, environment, error);
      return buildEnd.call(this, error);
    };
  copy.generateBundle = function (output, bundle): void {
    instance
      .find(this)
      ?.endOutput(this, output, bundle, () => preResolverFor(instance, environment).withOptions);
  };
  if (typeof onLog === 'function' && Object.values(options).some((value) => value !== undefined))
    copy.onLog = function (level, log): ReturnType<typeof onLog> {
      // Rolldown takes us for upstream, whose options do nothing in Vite, and suggests removing the plugin.
      const suggestsRemoval = log.code === 'PREFER_BUILTIN_FEATURE' && log.message.includes('node-resolve');
      return suggestsRemoval ? false : onLog.call(this, level, log);
    };
  if (environment.config.command === 'build')
    copy.options = { order: 'pre', handler: optionsHook(instance, environment, plugin, usesRolldown) };
  return copy;
}
