import type { RollupNodeResolveOptions } from '../../types/api.cjs';

interface Rule {
  takes: string;
  /** As lenient as upstream: a config that works there must not throw here. */
  accepts(value: unknown): boolean;
}

const isString = (value: unknown): value is string => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isListOrString = (value: unknown): boolean => Array.isArray(value) || isString(value);
const isStringList = (value: unknown): boolean => Array.isArray(value) && value.every(isString);

const FLAG: Rule = { takes: 'a boolean', accepts: () => true };
const LIST: Rule = { takes: 'an array of strings', accepts: (value) => !value || isListOrString(value) };
const PATH: Rule = { takes: 'a path', accepts: (value) => !value || isString(value) };

const oneOf = (...words: string[]): Rule => ({
  takes: words
    .map((word) => `'${word}'`)
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' or '),
  accepts: (value) => words.includes(value as string)
});

// The options that upstream lacks have no sloppy configs to put up with.
const STRINGS: Rule = { takes: 'an array of strings', accepts: isStringList };
const PATTERNS: Rule = {
  takes: 'an array of package names and regular expressions',
  accepts: (value) => isPatternList([value].flat())
};
const OBJECT: Rule = { takes: 'an object', accepts: isPlainObject };
const EXTERNALS_RULES: Record<string, Rule> = {
  from: { takes: 'an array of field names', accepts: (value) => isStringList([value].flat()) },
  include: PATTERNS,
  exclude: PATTERNS,
  emit: oneOf('as-written', 'complete', 'absolute')
};
const OVERRIDE_RULES: Record<string, Rule> = {
  exportConditions: STRINGS,
  mainFields: {
    takes: 'an array of at least one string',
    accepts: (value) => isStringList(value) && String(value) !== ''
  },
  browser: { takes: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  as: oneOf('import', 'require'),
  manifest: OBJECT
};
const FALLBACK_TARGET: Rule = {
  takes: 'a specifier or false',
  accepts: (value) => value === false || (isString(value) && value !== '')
};
const DISK_METHODS = ['lstatSync', 'statSync', 'readFileSync', 'readdirSync', 'readlinkSync'];

export const OPTION_RULES: Record<keyof RollupNodeResolveOptions, Rule> = {
  allowExportsFolderMapping: FLAG,
  browser: FLAG,
  customResolveOptions: { takes: 'an object', accepts: () => true },
  dedupe: {
    takes: 'an array of package names or a function',
    accepts: (value) => isListOrString(value) || isFunction(value)
  },
  duplicates: oneOf('ignore', 'warn', 'error'),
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
  unresolved: oneOf('warn', 'error'),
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

function isPlainObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function isPatternList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => isString(item) || item instanceof RegExp);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'an array with other items';
  if (isString(value)) return `the string ${JSON.stringify(value)}`;
  if (isFunction(value)) return 'a function';
  if (value instanceof RegExp) return `the regular expression ${String(value)}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function optionError(message: string): TypeError {
  return new TypeError(`node-resolve: ${message}`);
}

function check(name: string, value: unknown, rule: Rule): void {
  if (value !== undefined && !rule.accepts(value))
    throw optionError(`\`${name}\` takes ${rule.takes}, but got ${describe(value)}.`);
}

function checkFields(name: string, fields: object, rules: Record<string, Rule>): void {
  for (const [field, value] of Object.entries(fields)) {
    if (!Object.hasOwn(rules, field))
      throw optionError(`\`${name}\` has no field \`${field}\`. It takes ${Object.keys(rules).join(', ')}.`);
    check(`${name}.${field}`, value, rules[field] as Rule);
  }
}

function validateNested({ externals, fallback = {}, packages = {} }: RollupNodeResolveOptions): void {
  if (typeof externals === 'object') checkFields('externals', externals, EXTERNALS_RULES);
  for (const [key, target] of Object.entries(fallback)) check(`fallback['${key}']`, target, FALLBACK_TARGET);
  for (const [name, override] of Object.entries(packages)) {
    check(`packages['${name}']`, override, OBJECT);
    checkFields(`packages['${name}']`, override ?? {}, OVERRIDE_RULES);
  }
}

export function validateOptions(options: RollupNodeResolveOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(OPTION_RULES, name))
      check(name, value, OPTION_RULES[name as keyof RollupNodeResolveOptions]);
  }
  if (options.externals || options.fallback || options.packages) validateNested(options);
  for (const [name, value] of Object.entries(options.customResolveOptions ?? {})) {
    if (!value || !Object.hasOwn(REMOVED_CUSTOM_OPTIONS, name)) continue;
    const successor = REMOVED_CUSTOM_OPTIONS[name];
    const cure = successor ? `Use ${successor} instead.` : 'Remove it.';
    throw optionError(`\`customResolveOptions.${name}\` is no longer an option. ${cure}`);
  }
}

/** Whether any option is unknown, or is a string that will not be read as the list it looks like. */
export function deservesAdvice(options: RollupNodeResolveOptions): boolean {
  if (isString(options.exportConditions) || isString(options.mainFields)) return true;
  if (Object.keys(options.customResolveOptions ?? {}).some((name) => name !== 'moduleDirectory')) return true;
  return Object.keys(options).some((name) => !Object.hasOwn(OPTION_RULES, name));
}
