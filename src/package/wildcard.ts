/**
 * Matches a sequence against a pattern with wildcards that stand for any run of items. Only the latest
 * wildcard is ever reconsidered, so there is none of the backtracking that makes a regular expression explode.
 */
function matchesSequence<Part>(
  pattern: ArrayLike<Part>,
  items: ArrayLike<string>,
  wildcard: Part,
  matchesItem: (part: Part, item: string) => boolean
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

/** A segment that uses only `*` and `?`, or a test for one that uses more. */
type GlobSegment = string | ((name: string) => boolean);

function matchesName(part: GlobSegment, name: string): boolean {
  if (typeof part !== 'string') return part(name);
  if (part === name || part === '*') return true;
  return (part.includes('*') || part.includes('?')) && matchesSequence(part, name, '*', matchesCharacter);
}

/** Matches the segments of a path against those of a glob, in which `**` stands for any number of them. */
export function matchesWildcards(glob: readonly GlobSegment[], segments: readonly string[]): boolean {
  return matchesSequence(glob, segments, '**', matchesName);
}
