// Our settings with the conditions, fields and extensions that Vite uses in one environment.
import path from 'node:path';
import { loadPicomatch } from '../libraries/load.js';
import type { Externals, Pattern } from '../options/controls.js';
import { type PackagePreferences, toList, preferencesFrom } from '../options/preferences.js';
import type { Settings } from '../options/settings.js';
import { isBuiltin } from '../resolver/specifier.js';
import { MODE_CONDITION } from './hand-over.js';
import type { ViteConfig, ViteEnvironmentOptions, ViteResolveOptions } from './types.js';

/** An override takes the place of our options, not of Vite's defaults. */
function overridden(
  preferences: PackagePreferences,
  settings: Settings,
  conditions: string[],
  fromVite: string[],
  isBrowser: boolean
): PackagePreferences {
  const { as, exportConditions, mainFields = fromVite, browser } = preferences.override;
  const replaced = exportConditions ? toList(settings.options.exportConditions) : [];
  const withBrowser = (list: readonly string[]): readonly string[] => {
    if (browser === false) return list.filter((name) => name !== 'browser');
    return browser && isBrowser && !list.includes('browser') ? ['browser', ...list] : list;
  };
  const own = [
    ...withBrowser(conditions.filter((name) => !replaced.includes(name))),
    ...(exportConditions ?? [])
  ];
  return { ...preferences, ...preferencesFrom(own, withBrowser(mainFields), as) };
}

/** What `ssr.noExternal` names, Vite's user wants bundled. Its strings are globs, and `true` means every dependency. */
function withNoExternal(externals: Externals, { noExternal = [] }: ViteResolveOptions): Externals {
  if (noExternal === true) return { ...externals, from: [] };
  const toRegExp = (pattern: Pattern): RegExp =>
    typeof pattern === 'string' ? loadPicomatch().makeRe(pattern, { dot: true }) : pattern;
  return { ...externals, exclude: [...externals.exclude, ...[noExternal].flat().map(toRegExp)] };
}

export function settingsFor(
  settings: Settings,
  config: ViteConfig,
  { consumer, resolve }: ViteEnvironmentOptions,
  isBrowser: boolean
): Settings {
  const mode = config.isProduction ? 'production' : 'development';
  const conditions = resolve.conditions.map((name) => (name === MODE_CONDITION ? mode : name));
  const preferences = preferencesFrom(conditions, resolve.mainFields, undefined);
  const packages = [...(settings.packages?.values() ?? [])].map((own) =>
    overridden(own, settings, conditions, resolve.mainFields, isBrowser)
  );
  const isBuild = config.command === 'build';
  const externals = isBuild ? settings.externals : undefined;
  return {
    ...settings,
    ...preferences,
    extensions: resolve.extensions,
    externals: externals && consumer === 'server' ? withNoExternal(externals, resolve) : externals,
    // A server has its built-ins.
    fallback:
      settings.fallback && new Map([...settings.fallback].filter(([key]) => isBrowser || !isBuiltin(key))),
    hasBrowserMaps: [preferences, ...packages].some(({ browser }) => browser),
    isInVite: true,
    modulesOnly: false,
    packages: settings.packages && new Map(packages.map((own) => [own.name, own])),
    resolveOnly: isBuild ? settings.resolveOnly : undefined,
    rootDir: settings.options.rootDir ? settings.rootDir : path.resolve(config.root),
    usesDefaultExtensions: false
  };
}
