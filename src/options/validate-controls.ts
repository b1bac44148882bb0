// The options whose values have fields of their own. Upstream lacks them, so there are no sloppy configs to put up with.
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { check, isPatternList, isPlainObject, isStringList, optionError, type Rule } from './check.js';

const PATTERNS: Rule = {
  takes: 'an array of package names and regular expressions',
  accepts: (value) => isPatternList([value].flat())
};
const OBJECT: Rule = { takes: 'an object', accepts: isPlainObject };
const EXTERNALS_RULES: Record<string, Rule> = {
  from: { takes: 'an array of field names', accepts: (value) => isStringList([value].flat()) },
  include: PATTERNS,
  exclude: PATTERNS,
  emit: {
    takes: "'as-written', 'complete' or 'absolute'",
    accepts: (value) => value === 'as-written' || value === 'complete' || value === 'absolute'
  }
};
const OVERRIDE_RULES: Record<string, Rule> = {
  exportConditions: { takes: 'an array of strings', accepts: isStringList },
  mainFields: {
    takes: 'an array of at least one string',
    accepts: (value) => isStringList(value) && String(value) !== ''
  },
  browser: { takes: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  as: { takes: "'import' or 'require'", accepts: (value) => value === 'import' || value === 'require' },
  duplicates: { takes: "'ignore'", accepts: (value) => value === 'ignore' },
  manifest: OBJECT
};
const FALLBACK_TARGET: Rule = {
  takes: 'a specifier or false',
  accepts: (value) => value === false || (typeof value === 'string' && value !== '')
};

function checkFields(name: string, fields: object, rules: Record<string, Rule>): void {
  for (const [field, value] of Object.entries(fields)) {
    if (!Object.hasOwn(rules, field))
      throw optionError(`\`${name}\` has no field \`${field}\`. It takes ${Object.keys(rules).join(', ')}.`);
    check(`${name}.${field}`, value, rules[field] as Rule);
  }
}

export function validateControls({
  externals,
  fallback = {},
  packages = {}
}: RollupNodeResolveOptions): void {
  if (typeof externals === 'object') checkFields('externals', externals, EXTERNALS_RULES);
  for (const [key, target] of Object.entries(fallback)) check(`fallback['${key}']`, target, FALLBACK_TARGET);
  for (const [name, override] of Object.entries(packages)) {
    check(`packages['${name}']`, override, OBJECT);
    checkFields(`packages['${name}']`, override ?? {}, OVERRIDE_RULES);
  }
}
