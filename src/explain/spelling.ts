import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 256;

function difference(written: string, candidate: string): number {
  const [a, b] = [written, candidate].map((text) =>
    text.slice(0, MAX_COMPARED_LENGTH).normalize().toLowerCase()
  ) as [string, string];
  const edits = distance(a, b);
  // Two swapped letters are one slip.
  return edits === 2 && [...a].sort().join('') === [...b].sort().join('') ? 1 : edits;
}

export function byLikeness(written: string, candidates: Iterable<string>): string[] {
  return [...candidates]
    .map((candidate) => ({ candidate, edits: difference(written, candidate) }))
    .sort((a, b) => a.edits - b.edits)
    .map(({ candidate }) => candidate);
}

/** The candidate that was probably meant, if one is near enough. */
export function likelyMeant(written: string, candidates: Iterable<string>): string | undefined {
  const [best] = byLikeness(written, candidates);
  const allowed = written.length < 3 ? 0 : Math.min(3, Math.floor((written.length + 3) / 5) || 1);
  return best !== undefined && difference(written, best) <= allowed ? best : undefined;
}
