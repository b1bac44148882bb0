// Spares the parser most modules, and a walk most of a module, by where a few words stand.
import { lex } from './module-syntax.js';
import type { Syntax } from './tree.js';

/** Whether one of the words is code. The lexer can tell an `import.meta` from one in a comment or a string. */
export function mentionsInCode(code: string, words: RegExp): boolean {
  if (code.search(words) < 0) return false;
  return lex(code.replace(words, 'import.meta'))?.[0].some(({ type }) => type === 'import-meta') ?? true;
}

export const positionsOf = (code: string, words: RegExp): number[] =>
  [...code.matchAll(words)].map(({ index }) => index);

/** Whether any of these positions, which are sorted, lies in a node. */
export function holdsAny(positions: readonly number[], { start, end }: Syntax): boolean {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((positions[middle] as number) < start) low = middle + 1;
    else high = middle;
  }
  return (positions[low] ?? Infinity) < end;
}
