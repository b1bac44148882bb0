import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { type Disk, REAL_DISK } from '../fs/disk.js';
import { optionError } from './check.js';
import { type Controls, controlsOf } from './controls.js';
import { type Preferences, preferencesOf, toList } from './preferences.js';
import { defaultOf } from './table.js';
import { validateOptions } from './validate.js';

export interface Settings extends Preferences, Controls {
  /** What these settings were made from. */
  readonly options: RollupNodeResolveOptions;
  readonly allowFolderMapping: boolean;
  /** Whether any import can lead to the empty module. */
  readonly canEmpty: boolean;
  readonly disk: Disk;
  /** Whether the browser field is on for any package. */
  readonly hasBrowserMaps: boolean;
  readonly unresolved: 'warn' | 'error';
  /** Takes the specifier and the name of its package, if it has one. */
  readonly dedupe: ((specifier: string, name: string | undefined) => boolean) | undefined;
  readonly duplicates: 'ignore' | 'warn' | 'error';
  readonly extensions: readonly string[];
  readonly ignoreSideEffectsForRoot: boolean;
  /** Whether the conditions, fields and extensions are Vite's. */
  readonly isInVite?: boolean;
  readonly jail: string | undefined;
  /** Whether `lazyBarrels` is on for any package. */
  readonly skipsModules: boolean;
  readonly moduleDirectories: readonly string[];
  readonly modulePaths: readonly string[];
  readonly modulesOnly: boolean;
  /** An absolute path. */
  readonly packageMap: string | undefined;
  readonly platform: RollupNodeResolveOptions['platform'];
  readonly preferBuiltin: (name: string) => boolean;
  readonly resolveOnly: ((name: string) => boolean) | undefined;
  readonly rootDir: string;
  readonly trace: ((specifier: string) => boolean) | undefined;
  /** The absolute path of one config, or whether to look for them. */
  readonly tsconfig: string | boolean;
  /** Whether `tsconfig` may add the TypeScript extensions. */
  readonly usesDefaultExtensions: boolean;
  /** The user has not chosen between built-ins and installed packages. */
  readonly warnOnShadowedPackage: boolean;
}

function moduleDirectoriesOf(options: RollupNodeResolveOptions): string[] {
  const names = toList(
    options.customResolveOptions?.moduleDirectory ||
      (options.moduleDirectories ?? defaultOf('moduleDirectories'))
  );
  const withSlash = names.find((name) => name.includes('/'));
  if (withSlash !== undefined) {
    throw optionError(
      `\`moduleDirectories\` must only contain directory names, but has "${withSlash}". Put paths in \`modulePaths\`.`
    );
  }
  return names;
}

function packageMapOf({ packageMap }: RollupNodeResolveOptions, rootDir: string): string | undefined {
  if (!packageMap) return undefined;
  const text = typeof packageMap === 'string' ? packageMap : packageMap.href;
  if (!text.startsWith('file:')) return path.resolve(rootDir, text);
  try {
    return fileURLToPath(text);
  } catch (error) {
    throw optionError(`\`packageMap\` is ${text}, which names no local file: ${(error as Error).message}.`);
  }
}

function dedupeOf({ dedupe }: RollupNodeResolveOptions): Settings['dedupe'] {
  if (typeof dedupe === 'function') return (specifier) => dedupe(specifier);
  const names = new Set<string | undefined>(toList(dedupe));
  return names.size > 0 ? (specifier, name) => names.has(specifier) || names.has(name) : undefined;
}

function resolveOnlyOf({ resolveOnly }: RollupNodeResolveOptions): Settings['resolveOnly'] {
  if (typeof resolveOnly === 'function') return resolveOnly;
  if (!resolveOnly?.length) return undefined;
  const patterns = [...resolveOnly];
  // `search`, unlike `test`, keeps no state on a global regular expression.
  return (name) =>
    patterns.some((item) => (typeof item === 'string' ? item === name : name.search(item) >= 0));
}

/** A string matches that specifier and its subpaths. */
export function matchesSpecifier(pattern: string | RegExp, specifier: string): boolean {
  return typeof pattern === 'string'
    ? `${specifier}/`.startsWith(`${pattern}/`)
    : specifier.search(pattern) >= 0;
}

function traceOf({ trace }: RollupNodeResolveOptions): Settings['trace'] {
  if (!trace) return undefined;
  if (trace === true) return () => true;
  const patterns = [trace].flat();
  return (specifier) => patterns.some((item) => matchesSpecifier(item, specifier));
}

export function createSettings(options: RollupNodeResolveOptions): Settings {
  validateOptions(options);
  const { allowExportsFolderMapping, jail, platform, tsconfig } = options;
  const rootDir = path.resolve(options.rootDir || defaultOf('rootDir'));
  const { browser, exportConditions, mainFields } = options;
  const preferences = preferencesOf({ browser, exportConditions, mainFields }, platform);
  const { externals, fallback, packages } = controlsOf(options);
  const hasBrowserMaps =
    preferences.browser || [...(packages?.values() ?? [])].some((other) => other.browser);
  const preferBuiltins = options.preferBuiltins ?? (platform && platform === 'node');
  const choseBuiltins = platform !== undefined || Object.hasOwn(options, 'preferBuiltins');
  const prefersBuiltins = !choseBuiltins || Boolean(preferBuiltins);
  return Object.freeze({
    ...preferences,
    options,
    canEmpty: hasBrowserMaps || [...(fallback?.values() ?? [])].includes(false),
    disk: options.fs ?? REAL_DISK,
    externals,
    fallback,
    hasBrowserMaps,
    packageMap: packageMapOf(options, rootDir),
    packages,
    skipsModules:
      Boolean(options.lazyBarrels) ||
      [...(packages?.values() ?? [])].some(({ override }) => override.lazyBarrels),
    platform,
    unresolved: options.unresolved ?? defaultOf('unresolved'),
    allowFolderMapping: allowExportsFolderMapping === undefined || Boolean(allowExportsFolderMapping),
    dedupe: dedupeOf(options),
    duplicates: options.duplicates ?? defaultOf('duplicates'),
    extensions: toList(options.extensions || defaultOf('extensions')),
    ignoreSideEffectsForRoot: Boolean(options.ignoreSideEffectsForRoot),
    jail: jail && jail !== '/' ? path.resolve(jail) : undefined,
    moduleDirectories: moduleDirectoriesOf(options),
    modulePaths: toList(options.modulePaths || []).map((folder) => path.resolve(folder)),
    modulesOnly: Boolean(options.modulesOnly),
    preferBuiltin: typeof preferBuiltins === 'function' ? preferBuiltins : (): boolean => prefersBuiltins,
    resolveOnly: resolveOnlyOf(options),
    rootDir,
    trace: traceOf(options),
    tsconfig: tsconfig && tsconfig !== true ? path.resolve(rootDir, tsconfig) : Boolean(tsconfig),
    usesDefaultExtensions: !options.extensions,
    warnOnShadowedPackage: !choseBuiltins
  });
}
