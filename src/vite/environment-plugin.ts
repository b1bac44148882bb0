import path from 'node:path';
import type { Plugin, PluginContext, RollupError, RollupLog } from 'rollup';
import { PLUGIN_NAME } from '../host/context.js';
import type { Instance } from '../lifetimes/instance.js';
import type { Settings } from '../options/settings.js';
import { findResolveErrors } from './resolve-errors.js';
import { preResolverFor } from './pre-resolver.js';
import type { ViteEnvironment } from './types.js';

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

/** The plugin less the hooks that Vite refuses here. Rolldown calls into JavaScript for each hook without a filter. */
function forEnvironment({ fallback, packages }: Settings, plugin: Plugin): Plugin {
  // Vite has an empty module of its own for the browser field.
  const unwanted = fallback || packages ? VITE_HOOKS : [...VITE_HOOKS, 'transform'];
  const hooks = Object.fromEntries(
    Object.entries(plugin).filter(([key]) => !unwanted.includes(key))
  ) as Plugin;
  const { load } = plugin;
  return typeof load === 'function'
    ? { ...hooks, load: { filter: { id: /node-resolve:(?:empty|missing)/ }, handler: load } }
    : hooks;
}

/** Rolldown takes us for upstream, whose options do nothing in Vite, and suggests removing the plugin. */
const suggestsRemoval = ({ code, message }: RollupLog): boolean =>
  code === 'PREFER_BUILTIN_FEATURE' && message.includes(PLUGIN_NAME);

export function environmentPlugins(
  instance: Instance,
  environment: ViteEnvironment,
  plugin: Plugin
): Plugin[] {
  const hasOptions = Object.values(instance.settings.options).some((value) => value !== undefined);
  const logs: Plugin = {
    name: `${PLUGIN_NAME}:logs`,
    buildEnd(error): void {
      if (error) reportResolveError(this, instance, environment, error);
    },
    ...(hasOptions && { onLog: (_level, log) => (suggestsRemoval(log) ? false : null) })
  };
  return [logs, forEnvironment(instance.settings, plugin)];
}
