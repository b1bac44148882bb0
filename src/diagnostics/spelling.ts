import { loadLevenshtein } from '../libraries/load.js';

const MAX_COMPARED_LENGTH = 256;

const folded = (text: string): string => text.slice(0, MAX_COMPARED_LENGTH).normalize().toLowerCase();

/** Both texts are folded. */
function difference(a: string, b: string): number {
  const edits = loadLevenshtein().distance(a, b);
  // Two swapped letters are one slip.
  return edits === 2 &&
    a.length === b.length &&
    sumOf(a) === sumOf(b) &&
    [...a].sort().join('') === [...b].sort().join('')
    ? 1
    : edits;
}

function sumOf(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return sum;
}

/** One bit for each character, shared by those that are 32 apart. */
function lettersOf(text: string): number {
  let bits = 0;
  for (let index = 0; index < text.length; index++) bits |= 1 << text.charCodeAt(index);
  return bits;
}

function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

function allowedEdits({ length }: string): number {
  return length < 3 ? 0 : Math.min(3, Math.floor((length + 3) / 5));
}

/** Long lists are searched many times, so the length and the letters of each entry are kept. */
const sketches: WeakMap<readonly string[], { lengths: Uint16Array; letters: Int32Array }> = new WeakMap();

function sketchOf(list: readonly string[]): { lengths: Uint16Array; letters: Int32Array } {
  let sketch = sketches.get(list);
  if (sketch !== undefined) return sketch;
  sketch = { lengths: new Uint16Array(list.length), letters: new Int32Array(list.length) };
  for (let index = 0; index < list.length; index++) {
    const text = folded(list[index] as string);
    sketch.lengths[index] = text.length;
    sketch.letters[index] = lettersOf(text);
  }
  sketches.set(list, sketch);
  return sketch;
}

export function byLikeness(written: string, candidates: Iterable<string>): string[] {
  const wanted = folded(written);
  return [...candidates]
    .map((candidate) => ({ candidate, edits: difference(wanted, folded(candidate)) }))
    .sort((a, b) => a.edits - b.edits)
    .map(({ candidate }) => candidate);
}

/** False if `likelyMeant` would turn down every candidate that holds this part. */
export function mayBePartOf(written: string, part: string): boolean {
  const [wanted, text, allowed] = [folded(written), folded(part), allowedEdits(written)];
  return text.length - wanted.length <= allowed && countBits(lettersOf(text) & ~lettersOf(wanted)) <= allowed;
}

/** The candidate that was probably meant, if one is near enough. */
export function likelyMeant(written: string, ...lists: (readonly string[])[]): string | undefined {
  const wanted = folded(written);
  const wantedLetters = lettersOf(wanted);
  let allowed = allowedEdits(written);
  let best: string | undefined;
  for (const list of lists) {
    const { lengths, letters } = sketchOf(list);
    for (let index = 0; index < list.length; index++) {
      // Each edit changes the length by one at most, and brings in or takes out one letter at most.
      if (Math.abs((lengths[index] as number) - wanted.length) > allowed) continue;
      const own = letters[index] as number;
      if (countBits(wantedLetters & ~own) > allowed || countBits(own & ~wantedLetters) > allowed) continue;
      const edits = difference(wanted, folded(list[index] as string));
      if (edits <= allowed) [best, allowed] = [list[index], edits - 1];
    }
  }
  return best;
}
