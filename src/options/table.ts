// One row for each option. The type of the table refuses an option that has none.
import { isDeepStrictEqual } from 'node:util';
import type * as api from '../../types/api.cjs';
import {
  isFunction,
  isPatternList,
  isPlainObject,
  isString,
  isStringList,
  oneOf,
  type Check
} from './check.js';

type Options = api.RollupNodeResolveOptions;
export type OptionName = keyof Options;

/** Vite has a resolver of its own, which runs before ours. */
export type ViteEffect =
  /** Written into Vite's `resolve` config. */
  | 'handed-over'
  /** The same, and applied by us to relative imports in a pre-bundle, for which Vite reads no such config. */
  | 'handed-over-and-prebundled'
  /** Applied by a `pre` plugin, wherever it changes the answer. */
  | 'overrides'
  | 'overrides-in-builds'
  | 'builds-only'
  /** Vite 8 builds with Rolldown, which has such a feature of its own. */
  | 'rollup-builds-only'
  /** Applied only to the imports that Vite cannot resolve. */
  | 'if-vite-fails'
  | 'none';

interface Row extends Check {
  default?: unknown;
  inVite: ViteEffect | ((options: Options) => ViteEffect);
}

const DISK_METHODS = ['lstatSync', 'statSync', 'readFileSync', 'readdirSync', 'readlinkSync'];

const isBoolean = (value: unknown): boolean => typeof value === 'boolean';
const isListOrString = (value: unknown): boolean => Array.isArray(value) || isString(value);

// As lenient as upstream: a config that works there must not throw here.
const FLAG: Check = { takes: 'a boolean', accepts: () => true };
const LIST: Check = { takes: 'an array of strings', accepts: (value) => !value || isListOrString(value) };
const PATH: Check = { takes: 'a path', accepts: (value) => !value || isString(value) };

export const OPTIONS: Readonly<Record<OptionName, Row>> = {
  allowExportsFolderMapping: { ...FLAG, default: true, inVite: 'if-vite-fails' },
  browser: { ...FLAG, inVite: 'handed-over-and-prebundled' },
  customResolveOptions: { takes: 'an object', accepts: () => true, inVite: 'overrides' },
  dedupe: {
    takes: 'an array of package names or a function',
    accepts: (value) => isListOrString(value) || isFunction(value),
    default: [],
    // Vite takes only names, and looks them up from its own root.
    inVite: ({ dedupe, rootDir }) => (isFunction(dedupe) || rootDir ? 'overrides' : 'handed-over')
  },
  duplicates: { ...oneOf('ignore', 'warn', 'error'), default: 'ignore', inVite: 'builds-only' },
  exportConditions: { ...LIST, inVite: 'handed-over' },
  extensions: { ...LIST, default: ['.mjs', '.js', '.json', '.node'], inVite: 'handed-over-and-prebundled' },
  externals: {
    takes: 'a boolean or an object',
    accepts: (value) => isBoolean(value) || isPlainObject(value),
    default: false,
    inVite: 'overrides-in-builds'
  },
  fallback: { takes: 'an object of specifiers', accepts: isPlainObject, inVite: 'overrides' },
  fs: {
    takes: `a file system with ${DISK_METHODS.join(', ')}`,
    accepts: (value) =>
      DISK_METHODS.every((name) => isFunction((value as Record<string, unknown> | null)?.[name])),
    inVite: 'if-vite-fails'
  },
  ignoreSideEffectsForRoot: { ...FLAG, default: false, inVite: 'if-vite-fails' },
  jail: { ...PATH, inVite: 'overrides' },
  lazyBarrels: { takes: 'a boolean', accepts: isBoolean, inVite: 'rollup-builds-only' },
  mainFields: { ...LIST, default: ['module', 'main'], inVite: 'handed-over-and-prebundled' },
  moduleDirectories: {
    takes: 'an array of folder names',
    accepts: isStringList,
    default: ['node_modules'],
    inVite: 'overrides'
  },
  modulePaths: {
    takes: 'an array of paths',
    accepts: (value) => !value || isString(value) || isStringList(value),
    default: [],
    inVite: 'overrides'
  },
  modulesOnly: { ...FLAG, default: false, inVite: 'if-vite-fails' },
  packageMap: {
    takes: 'a path or a file: URL',
    accepts: (value) =>
      (value instanceof URL || isString(value)) && !/^(?!file:)[a-z]{2,}:\/\//.test(String(value)),
    inVite: 'overrides'
  },
  packages: { takes: 'an object of package names', accepts: isPlainObject, inVite: 'overrides' },
  platform: {
    ...oneOf('browser', 'node'),
    inVite: ({ platform }) => (platform === 'browser' ? 'handed-over-and-prebundled' : 'handed-over')
  },
  preferBuiltins: { takes: 'a boolean or a function', accepts: () => true, inVite: 'none' },
  resolveOnly: {
    takes: 'an array of strings and regular expressions, a function or null',
    accepts: (value) => value === null || isFunction(value) || isPatternList(value),
    default: [],
    inVite: 'overrides-in-builds'
  },
  rootDir: { ...PATH, default: '.', inVite: 'handed-over' },
  trace: {
    takes: 'a boolean, or strings and regular expressions',
    accepts: (value) => isBoolean(value) || isPatternList([value].flat()),
    default: false,
    inVite: 'if-vite-fails'
  },
  tsconfig: {
    takes: 'a boolean or a path',
    accepts: (value) => isBoolean(value) || isString(value),
    default: false,
    inVite: 'overrides'
  },
  unresolved: { ...oneOf('warn', 'error'), default: 'warn', inVite: 'builds-only' }
};

export const isOptionName = (name: string): name is OptionName => Object.hasOwn(OPTIONS, name);

export function defaultOf<Name extends OptionName>(name: Name): NonNullable<Options[Name]> {
  return OPTIONS[name].default as NonNullable<Options[Name]>;
}

/** The options that are set and have one of these effects in Vite. */
export function optionsThat(options: Options, ...effects: ViteEffect[]): OptionName[] {
  return Object.keys(options)
    .filter(isOptionName)
    .filter((name) => {
      const [value, { inVite }] = [options[name], OPTIONS[name]];
      const effect = typeof inVite === 'function' ? inVite(options) : inVite;
      const isEmpty =
        (Array.isArray(value) || isPlainObject(value)) && Object.keys(value as object).length === 0;
      // Vite's own `mainFields` and `extensions` are not our defaults, so even those change something.
      const isDefault = effect !== 'handed-over-and-prebundled' && isDeepStrictEqual(value, defaultOf(name));
      // `externals: {}` is `externals: true`.
      const isUnset = value === undefined || value === null || isDefault || (isEmpty && name !== 'externals');
      return !isUnset && effects.includes(effect);
    });
}

export const overridingOptions = (options: Options): OptionName[] =>
  optionsThat(options, 'overrides', 'overrides-in-builds');

/** Upstream exports the defaults of these alone. */
const EXPORTED: readonly OptionName[] = [
  'dedupe',
  'extensions',
  'resolveOnly',
  'moduleDirectories',
  'modulePaths',
  'ignoreSideEffectsForRoot',
  'allowExportsFolderMapping'
];

export const DEFAULTS = Object.freeze(
  Object.fromEntries(EXPORTED.map((name) => [name, Object.freeze(defaultOf(name))]))
) as Omit<typeof api.DEFAULTS, 'customResolveOptions'>;
