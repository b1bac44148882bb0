// The settings that come from `externals`, `fallback` and `packages`.
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { type PackagePreferences, preferencesOf, toList } from './preferences.js';

export type Pattern = string | RegExp;

export interface Externals {
  readonly from: readonly string[];
  readonly include: readonly Pattern[];
  readonly exclude: readonly Pattern[];
  readonly emit: 'as-written' | 'complete' | 'absolute';
}

export interface Controls {
  readonly externals: Externals | undefined;
  readonly fallback: ReadonlyMap<string, string | false> | undefined;
  readonly packages: ReadonlyMap<string, PackagePreferences> | undefined;
}

function externalsOf({ externals }: RollupNodeResolveOptions): Externals | undefined {
  if (!externals) return undefined;
  const { from, include = [], exclude = [], emit = 'as-written' } = externals === true ? {} : externals;
  const fields =
    from === undefined ? ['dependencies', 'peerDependencies', 'optionalDependencies'] : toList(from);
  return { from: fields, include: [include].flat(), exclude: [exclude].flat(), emit };
}

/** The entries that are set; undefined if there are none. */
function mapOf<Given, Value>(
  record: Readonly<Record<string, Given | undefined>> = {},
  convert: (given: Given, key: string) => Value
): Map<string, Value> | undefined {
  const entries = Object.entries(record).flatMap(([key, given]): [string, Value][] =>
    given === undefined ? [] : [[key, convert(given, key)]]
  );
  return entries.length > 0 ? new Map(entries) : undefined;
}

function packagesOf(options: RollupNodeResolveOptions): Controls['packages'] {
  const withoutBrowser =
    options.mainFields && [...toList(options.mainFields), 'main'].filter((field) => field !== 'browser');
  return mapOf(options.packages, (override, name) => ({
    ...preferencesOf(
      {
        as: override.as,
        browser: override.browser ?? options.browser,
        exportConditions: override.exportConditions ?? options.exportConditions,
        mainFields: override.mainFields ?? (override.browser === false ? withoutBrowser : options.mainFields)
      },
      options.platform
    ),
    name,
    override
  }));
}

export function controlsOf(options: RollupNodeResolveOptions): Controls {
  return {
    externals: externalsOf(options),
    fallback: mapOf(options.fallback, (target) => target),
    packages: packagesOf(options)
  };
}

/** Whether a pattern of `include` or `exclude` covers a bare specifier. */
export function coversSpecifier(patterns: readonly Pattern[], specifier: string, name: string): boolean {
  return patterns.some((pattern) => {
    // A catch-all such as /^[^.]/ is about packages, and would leave out "#utils", whose file is not published.
    if (typeof pattern !== 'string')
      return (
        (specifier[0] !== '#' || pattern.source.includes('#')) &&
        [name, specifier].some((text) => text.search(pattern) >= 0)
      );
    const [prefix = '', suffix] = pattern[0] === '#' ? pattern.split('*') : [];
    return suffix === undefined
      ? pattern === name || pattern === specifier
      : specifier.startsWith(prefix) && specifier.endsWith(suffix);
  });
}
