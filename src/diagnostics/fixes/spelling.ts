import { loadLevenshtein } from '../../libraries/load.js';

const MAX_COMPARED_LENGTH = 256;

const folded = (text: string): string => text.slice(0, MAX_COMPARED_LENGTH).normalize().toLowerCase();
const sorted = (text: string): string => [...text].sort().join('');

/** Both texts are folded. Two swapped letters, as in "utlis", are one slip. */
function difference(a: string, b: string): number {
  const edits = loadLevenshtein().distance(a, b);
  return edits === 2 && a.length === b.length && sorted(a) === sorted(b) ? 1 : edits;
}

function allowedEdits({ length }: string): number {
  return length < 3 ? 0 : Math.min(3, Math.floor((length + 3) / 5));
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
  const wanted = folded(written);
  const strangers = [...folded(part)].filter((letter) => !wanted.includes(letter));
  return Math.max(part.length - wanted.length, strangers.length) <= allowedEdits(written);
}

/** The candidate that was probably meant, if one is near enough. The first wins a tie. */
export function likelyMeant(written: string, ...lists: (readonly string[])[]): string | undefined {
  const wanted = folded(written);
  let allowed = allowedEdits(written);
  let best: string | undefined;
  for (const list of lists) {
    for (const candidate of list) {
      if (Math.abs(candidate.length - written.length) > allowed) continue;
      const edits = difference(wanted, folded(candidate));
      if (edits <= allowed) [best, allowed] = [candidate, edits - 1];
    }
  }
  return best;
}
