/**
 * Matches a sequence against a pattern with wildcards that stand for any run of items. Only the latest
 * wildcard is ever reconsidered, so there is none of the backtracking that makes a regular expression explode.
 */
function matchesSequence(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  wildcard: string,
  matchesItem: (part: string, item: string) => boolean
): boolean {
  let at = 0;
  let wildcardAt = -1;
  let resumeAt = 0;
  for (let index = 0; index < items.length;) {
    const part = pattern[at];
    if (part === wildcard) {
      wildcardAt = at++;
      resumeAt = index;
    } else if (part !== undefined && matchesItem(part, items[index] as string)) {
      at++;
      index++;
    } else if (wildcardAt >= 0) {
      at = wildcardAt + 1;
      index = ++resumeAt;
    } else {
      return false;
    }
  }
  while (pattern[at] === wildcard) at++;
  return at === pattern.length;
}

const matchesCharacter = (part: string, character: string): boolean => part === character || part === '?';

function matchesName(part: string, name: string): boolean {
  if (part === name || part === '*') return true;
  return (part.includes('*') || part.includes('?')) && matchesSequence(part, name, '*', matchesCharacter);
}

/** Matches the segments of a path against those of a glob that uses only `*`, `**` and `?`. */
export function matchesWildcards(glob: readonly string[], segments: readonly string[]): boolean {
  return matchesSequence(glob, segments, '**', matchesName);
}
