import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 256;

const folded = (text: string): string => text.slice(0, MAX_COMPARED_LENGTH).normalize().toLowerCase();

/** Both texts are folded. */
function difference(a: string, b: string): number {
  const edits = distance(a, b);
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

/** Long lists, such as that of the installed packages, are searched many times. */
const prepared: WeakMap<readonly string[], { candidate: string; text: string; letters: number }[]> =
  new WeakMap();

export function byLikeness(written: string, candidates: Iterable<string>): string[] {
  return [...candidates]
    .map((candidate) => ({ candidate, edits: difference(folded(written), folded(candidate)) }))
    .sort((a, b) => a.edits - b.edits)
    .map(({ candidate }) => candidate);
}

/** The candidate that was probably meant, if one is near enough. */
export function likelyMeant(written: string, ...lists: (readonly string[])[]): string | undefined {
  const wanted = folded(written);
  const wantedLetters = lettersOf(wanted);
  let allowed = written.length < 3 ? 0 : Math.min(3, Math.floor((written.length + 3) / 5) || 1);
  let best: string | undefined;
  for (const list of lists) {
    const entries =
      prepared.get(list) ??
      list.map((candidate) => ({
        candidate,
        text: folded(candidate),
        letters: lettersOf(folded(candidate))
      }));
    prepared.set(list, entries);
    for (const { candidate, text, letters } of entries) {
      // Each edit changes the length by one at most, and brings in one new letter at most.
      if (Math.abs(text.length - wanted.length) > allowed || countBits(wantedLetters & ~letters) > allowed)
        continue;
      const edits = difference(wanted, text);
      if (edits <= allowed) [best, allowed] = [candidate, edits - 1];
    }
  }
  return best;
}
