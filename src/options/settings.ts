import path from 'node:path';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { DEFAULTS } from './defaults.js';
import { optionError, validateOptions } from './validate.js';

export interface Settings {
  readonly allowFolderMapping: boolean;
  readonly browser: boolean;
  /** Takes the specifier and the name of its package, if it has one. */
  readonly dedupe: ((specifier: string, name: string | undefined) => boolean) | undefined;
  readonly duplicates: 'ignore' | 'warn' | 'error';
  readonly extensions: readonly string[];
  readonly ignoreSideEffectsForRoot: boolean;
  readonly importConditions: ReadonlySet<string>;
  readonly jail: string | undefined;
  readonly mainFields: readonly string[];
  readonly moduleDirectories: readonly string[];
  readonly modulePaths: readonly string[];
  readonly modulesOnly: boolean;
  readonly preferBuiltin: (name: string) => boolean;
  readonly requireConditions: ReadonlySet<string>;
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

/** The strings of a list option. Configs often leave `false` in a list, or give one bare string. */
export function toList(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === 'string');
}

export function userConditionsOf({ exportConditions }: RollupNodeResolveOptions): string[] {
  // A bare string has no effect upstream, and honouring it would change bundles.
  return Array.isArray(exportConditions) ? toList(exportConditions) : [];
}

function mainFieldsOf({ mainFields, browser }: RollupNodeResolveOptions): string[] {
  const given = typeof mainFields === 'string' ? ['main'] : mainFields || ['module', 'main'];
  const fields = browser && !given.includes('browser') ? ['browser', ...given] : given;
  if (fields.length === 0)
    throw optionError('`mainFields` is empty. Name at least one field, such as "main".');
  return toList(fields);
}

function sharedConditionsOf(options: RollupNodeResolveOptions, browser: boolean): string[] {
  const conditions = userConditionsOf(options);
  if (!conditions.includes('development') && !conditions.includes('production')) {
    const environment = process.env.NODE_ENV;
    conditions.push(environment && environment !== 'production' ? 'development' : 'production');
  }
  if (browser) conditions.push('browser');
  return conditions;
}

function moduleDirectoriesOf(options: RollupNodeResolveOptions): string[] {
  const names = toList(
    options.customResolveOptions?.moduleDirectory || (options.moduleDirectories ?? DEFAULTS.moduleDirectories)
  );
  const withSlash = names.find((name) => name.includes('/'));
  if (withSlash !== undefined) {
    throw optionError(
      `\`moduleDirectories\` must only contain directory names, but has "${withSlash}". Put paths in \`modulePaths\`.`
    );
  }
  return names;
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
  const { allowExportsFolderMapping, jail, preferBuiltins, tsconfig } = options;
  const rootDir = path.resolve(options.rootDir || '.');
  const mainFields = mainFieldsOf(options);
  const browser = mainFields.includes('browser');
  const conditions = sharedConditionsOf(options, browser);
  const choseBuiltins = Object.hasOwn(options, 'preferBuiltins');
  const prefersBuiltins = !choseBuiltins || Boolean(preferBuiltins);
  return Object.freeze({
    allowFolderMapping: allowExportsFolderMapping === undefined || Boolean(allowExportsFolderMapping),
    browser,
    dedupe: dedupeOf(options),
    duplicates: options.duplicates ?? 'ignore',
    extensions: toList(options.extensions || DEFAULTS.extensions),
    ignoreSideEffectsForRoot: Boolean(options.ignoreSideEffectsForRoot),
    importConditions: new Set(['default', 'module', 'import', ...conditions]),
    jail: jail && jail !== '/' ? path.resolve(jail) : undefined,
    mainFields,
    moduleDirectories: moduleDirectoriesOf(options),
    modulePaths: toList(options.modulePaths || []).map((folder) => path.resolve(folder)),
    modulesOnly: Boolean(options.modulesOnly),
    preferBuiltin: typeof preferBuiltins === 'function' ? preferBuiltins : (): boolean => prefersBuiltins,
    requireConditions: new Set(['default', 'module', 'require', ...conditions]),
    resolveOnly: resolveOnlyOf(options),
    rootDir,
    trace: traceOf(options),
    tsconfig: tsconfig && tsconfig !== true ? path.resolve(rootDir, tsconfig) : Boolean(tsconfig),
    usesDefaultExtensions: !options.extensions,
    warnOnShadowedPackage: !choseBuiltins
  });
}
