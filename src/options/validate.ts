import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import {
  check,
  isFunction,
  isPatternList,
  isPlainObject,
  isString,
  isStringList,
  optionError,
  type Rule
} from './check.js';

const isListOrString = (value: unknown): boolean => Array.isArray(value) || isString(value);

const FLAG: Rule = { takes: 'a boolean', accepts: () => true };
const LIST: Rule = { takes: 'an array of strings', accepts: (value) => !value || isListOrString(value) };
const PATH: Rule = { takes: 'a path', accepts: (value) => !value || isString(value) };

const DISK_METHODS = ['lstatSync', 'statSync', 'readFileSync', 'readdirSync', 'readlinkSync'];

/** As lenient as upstream: a config that works there must not throw here. */
export const OPTION_RULES: Record<keyof RollupNodeResolveOptions, Rule> = {
  allowExportsFolderMapping: FLAG,
  browser: FLAG,
  customResolveOptions: { takes: 'an object', accepts: () => true },
  dedupe: {
    takes: 'an array of package names or a function',
    accepts: (value) => isListOrString(value) || isFunction(value)
  },
  duplicates: {
    takes: "'ignore', 'warn' or 'error'",
    accepts: (value) => value === 'ignore' || value === 'warn' || value === 'error'
  },
  externals: {
    takes: 'a boolean or an object',
    accepts: (value) => typeof value === 'boolean' || isPlainObject(value)
  },
  fallback: { takes: 'an object of specifiers', accepts: isPlainObject },
  fs: {
    takes: `a file system with ${DISK_METHODS.join(', ')}`,
    accepts: (value) =>
      DISK_METHODS.every((name) => isFunction((value as Record<string, unknown> | null)?.[name]))
  },
  packages: { takes: 'an object of package names', accepts: isPlainObject },
  platform: { takes: "'browser' or 'node'", accepts: (value) => value === 'browser' || value === 'node' },
  unresolved: { takes: "'warn' or 'error'", accepts: (value) => value === 'warn' || value === 'error' },
  exportConditions: LIST,
  extensions: LIST,
  ignoreSideEffectsForRoot: FLAG,
  jail: PATH,
  mainFields: LIST,
  moduleDirectories: { takes: 'an array of folder names', accepts: isStringList },
  modulePaths: {
    takes: 'an array of paths',
    accepts: (value) => !value || isString(value) || isStringList(value)
  },
  modulesOnly: FLAG,
  preferBuiltins: { takes: 'a boolean or a function', accepts: () => true },
  resolveOnly: {
    takes: 'an array of strings and regular expressions, a function or null',
    accepts: (value) => value === null || isFunction(value) || isPatternList(value)
  },
  rootDir: PATH,
  tsconfig: {
    takes: 'a boolean or a path',
    accepts: (value) => typeof value === 'boolean' || isString(value)
  },
  trace: {
    takes: 'a boolean, or strings and regular expressions',
    accepts: (value) => typeof value === 'boolean' || isPatternList([value].flat())
  }
};

/** The keys of `customResolveOptions` that are gone, each with the option that does its job. */
const REMOVED_CUSTOM_OPTIONS: Record<string, string | null> = {
  preserveSymlinks: "Rollup's own `preserveSymlinks`",
  basedir: '`rootDir`',
  extensions: '`extensions`',
  includeCoreModules: '`preferBuiltins`',
  packageFilter: '`mainFields`',
  paths: '`modulePaths`',
  package: null,
  readFile: null,
  isFile: null,
  isDirectory: null,
  realpath: null,
  pathFilter: null,
  packageIterator: null
};

export function validateOptions(options: RollupNodeResolveOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(OPTION_RULES, name))
      check(name, value, OPTION_RULES[name as keyof RollupNodeResolveOptions]);
  }
  for (const [name, value] of Object.entries(options.customResolveOptions ?? {})) {
    if (!value || !Object.hasOwn(REMOVED_CUSTOM_OPTIONS, name)) continue;
    const successor = REMOVED_CUSTOM_OPTIONS[name];
    const fix = successor ? `Use ${successor} instead.` : 'Remove it.';
    throw optionError(`\`customResolveOptions.${name}\` is no longer an option. ${fix}`);
  }
}

/** Whether any option is unknown, or is a string that will not be read as the list it looks like. */
export function hasIgnoredOptions(options: RollupNodeResolveOptions): boolean {
  if (isString(options.exportConditions) || isString(options.mainFields)) return true;
  if (Object.keys(options.customResolveOptions ?? {}).some((name) => name !== 'moduleDirectory')) return true;
  return Object.keys(options).some((name) => !Object.hasOwn(OPTION_RULES, name));
}
