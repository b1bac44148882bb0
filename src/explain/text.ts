export interface Log {
  message: string;
  pluginCode: string;
}

/** Why an import failed, then what to do about it. */
export type Diagnosis = [cause: string, ...cures: string[]];

const MAX_QUOTED_LENGTH = 300;
const MAX_LINE_LENGTH = 2000;
const MAX_LISTED = 12;
/** Whatever could move a terminal's cursor, break a line or reorder text. */
const CONTROL_CHARACTER = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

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

/** An option with a list of strings, as it would stand in a config. */
export function optionLine(name: string, items: readonly string[]): string {
  return `\`${name}: [${items.map((item) => `'${item}'`).join(', ')}]\``;
}

/** Every message is made here, so that none carries a control character. */
export function log(pluginCode: string, ...lines: string[]): Log {
  return { message: lines.map(printable).join('\n  '), pluginCode };
}
