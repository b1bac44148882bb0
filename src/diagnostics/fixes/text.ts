export interface Log {
  message: string;
  pluginCode: string;
}

const MAX_QUOTED_LENGTH = 300;
const MAX_LINE_LENGTH = 2000;
const MAX_LISTED = 12;
/** Whatever could move a terminal's cursor, break a line or reorder text. Unicode properties would be slow to compile. */
const CONTROL_CHARACTER = /[^ -~\xa0-\u061b\u061d-\u200d\u2010-\u2027\u202f-\u2065\u206a-\uffff]/g;

function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit / 2)}…${text.slice(-limit / 2)}` : text;
}

export function printable(line: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return clip(line, MAX_LINE_LENGTH).replace(CONTROL_CHARACTER, escape);
}

export function quote(value: unknown): string {
  return typeof value === 'string' ? `"${clip(value, MAX_QUOTED_LENGTH)}"` : String(value);
}

export function list(items: readonly string[], separator: string = ', '): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return items.slice(0, MAX_LISTED).join(separator) + more;
}

/** Keeps a log short. */
export function atMost(count: number, lines: readonly string[]): string[] {
  return lines.length > count
    ? [...lines.slice(0, count - 1), `and ${lines.length - count + 1} more`]
    : [...lines];
}

/** A value as it would stand in a config. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
  const fields = Object.entries(value).map(
    ([key, inner]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : literal(key)}: ${literal(inner)}`
  );
  return `{ ${fields.join(', ')} }`;
}

export function withoutQuery(specifier: string): string {
  return specifier.split('?')[0] as string;
}

/** Every message is made here, so that none carries a control character. */
export function log(pluginCode: string, ...lines: string[]): Log {
  return { message: lines.map(printable).join('\n  '), pluginCode };
}
