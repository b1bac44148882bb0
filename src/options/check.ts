export interface Check {
  takes: string;
  accepts(value: unknown): boolean;
}

export const isString = (value: unknown): value is string => typeof value === 'string';
export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isStringList = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
export const isPlainObject = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]';

export function isPatternList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => isString(item) || item instanceof RegExp);
}

export const oneOf = (...values: string[]): Check => ({
  takes: `'${values.join("', '")}'`.replace(/,(?=[^,]*$)/, ' or'),
  accepts: (value) => values.includes(value as string)
});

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

export function check(name: string, value: unknown, { accepts, takes }: Check): void {
  if (value !== undefined && !accepts(value))
    throw optionError(`\`${name}\` takes ${takes}, but got ${describe(value)}.`);
}
