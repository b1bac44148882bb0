import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { check, isString, optionError } from './check.js';
import { isOptionName, OPTIONS } from './table.js';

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
    if (isOptionName(name)) check(name, value, OPTIONS[name]);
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
  return !Object.keys(options).every(isOptionName);
}
