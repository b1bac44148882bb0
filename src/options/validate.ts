import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import {
  check,
  isPatternList,
  isPlainObject,
  isStringList,
  oneOf,
  optionError,
  type Check
} from './check.js';
import { isOptionName, OPTIONS } from './table.js';

/** The keys of `customResolveOptions` that are gone: those whose job another option does, and the rest. */
const SUCCESSORS: ReadonlyMap<string, string> = new Map([
  ['preserveSymlinks', "Rollup's own `preserveSymlinks`"],
  ['basedir', '`rootDir`'],
  ['extensions', '`extensions`'],
  ['includeCoreModules', '`preferBuiltins`'],
  ['packageFilter', '`mainFields`'],
  ['paths', '`modulePaths`']
]);
const REMOVED = ['package', 'readFile', 'isFile', 'isDirectory', 'realpath', 'pathFilter', 'packageIterator'];

// The fields of our own options. Upstream lacks them, so there are no sloppy configs to put up with.
const PATTERNS: Check = {
  takes: 'an array of package names and regular expressions',
  accepts: (value) => isPatternList([value].flat())
};
const OBJECT: Check = { takes: 'an object', accepts: isPlainObject };
const EXTERNALS_CHECKS: Record<string, Check> = {
  from: { takes: 'an array of field names', accepts: (value) => isStringList([value].flat()) },
  include: PATTERNS,
  exclude: PATTERNS,
  emit: oneOf('as-written', 'complete', 'absolute')
};
const OVERRIDE_CHECKS: Record<string, Check> = {
  exportConditions: { takes: 'an array of strings', accepts: isStringList },
  mainFields: {
    takes: 'an array of at least one string',
    accepts: (value) => isStringList(value) && String(value) !== ''
  },
  browser: { takes: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  as: oneOf('import', 'require'),
  duplicates: oneOf('ignore'),
  ownFolder: oneOf('ignore'),
  lazyBarrels: OPTIONS.lazyBarrels,
  manifest: OBJECT
};
const FALLBACK_TARGET: Check = {
  takes: 'a specifier or false',
  accepts: (value) => value === false || (typeof value === 'string' && value !== '')
};

function checkFields(name: string, fields: object, checks: Record<string, Check>): void {
  for (const [field, value] of Object.entries(fields)) {
    if (!Object.hasOwn(checks, field))
      throw optionError(`\`${name}\` has no field \`${field}\`. It takes ${Object.keys(checks).join(', ')}.`);
    check(`${name}.${field}`, value, checks[field] as Check);
  }
}

export function validateOptions(options: RollupNodeResolveOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (isOptionName(name)) check(name, value, OPTIONS[name]);
  }
  for (const [name, value] of Object.entries(options.customResolveOptions ?? {})) {
    const successor = SUCCESSORS.get(name);
    if (!value || !(successor ?? REMOVED.includes(name))) continue;
    const fix = successor ? `Use ${successor} instead.` : 'Remove it.';
    throw optionError(`\`customResolveOptions.${name}\` is no longer an option. ${fix}`);
  }
  const { externals, fallback = {}, packages = {} } = options;
  if (typeof externals === 'object') checkFields('externals', externals, EXTERNALS_CHECKS);
  for (const [key, target] of Object.entries(fallback)) check(`fallback['${key}']`, target, FALLBACK_TARGET);
  for (const [name, override] of Object.entries(packages)) {
    check(`packages['${name}']`, override, OBJECT);
    checkFields(`packages['${name}']`, override ?? {}, OVERRIDE_CHECKS);
  }
}
