import type { PackageOverride, ResolutionOptions } from '../../types/api.cjs';
import { optionError } from './check.js';
import { defaultOf } from './table.js';

/** What chooses among a package's files. The `packages` option gives a package its own. */
export interface Preferences {
  /** Whether browser maps apply. */
  readonly browser: boolean;
  readonly importConditions: ReadonlySet<string>;
  readonly mainFields: readonly string[];
  readonly requireConditions: ReadonlySet<string>;
}

export interface PackagePreferences extends Preferences {
  readonly name: string;
  readonly override: PackageOverride;
}

/** The strings of a list option. Configs often leave `false` in a list, or give one bare string. */
export function toList(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter((item): item is string => typeof item === 'string');
}

function mainFieldsOf({ mainFields, browser }: PackageOverride): string[] {
  const given = [mainFields || defaultOf('mainFields')].flat();
  const fields = browser && !given.includes('browser') ? ['browser', ...given] : given;
  if (fields.length === 0)
    throw optionError('`mainFields` is empty. Name at least one field, such as "main".');
  return toList(fields);
}

export function preferencesOf(
  options: PackageOverride,
  platform: ResolutionOptions['platform']
): Preferences {
  const impliesBrowser = platform === 'browser' && options.browser === undefined;
  // As in esbuild, the user's `mainFields` decide on a `browser` field that is a string, but not on one that is a map.
  const mainFields = mainFieldsOf(impliesBrowser && !options.mainFields ? { browser: true } : options);
  const browser = impliesBrowser || mainFields.includes('browser');
  const conditions = toList(options.exportConditions);
  if (!conditions.includes('development') && !conditions.includes('production')) {
    const environment = process.env.NODE_ENV;
    conditions.push(environment && environment !== 'production' ? 'development' : 'production');
  }
  if (browser) conditions.push('browser');
  if (platform === 'node') conditions.push('node');
  return preferencesFrom(['module', ...conditions], mainFields, options.as, browser);
}

/** With `as: 'require'`, a package gives what Node's `require` would, which knows no `module` field or condition. */
export function preferencesFrom(
  conditions: readonly string[],
  mainFields: readonly string[],
  as: PackageOverride['as'],
  browser: boolean = mainFields.includes('browser')
): Preferences {
  const isKnown = (name: string): boolean =>
    as !== 'require' || !['module', 'jsnext:main', 'jsnext'].includes(name);
  const known = conditions.filter(isKnown);
  return {
    browser,
    importConditions: new Set(['default', as ?? 'import', ...known]),
    mainFields: mainFields.filter(isKnown),
    requireConditions: new Set(['default', as ?? 'require', ...known])
  };
}

/** Where the conditions say that the bundle runs. Node wins if both are on. */
export const statedPlatformOf = ({ importConditions }: Preferences): ResolutionOptions['platform'] =>
  (['node', 'browser'] as const).find((name) => importConditions.has(name));
