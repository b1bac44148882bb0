// The globs of `include` and `exclude`. They are TypeScript's own: `*`, `?` and `**/`, and no more.
const IGNORES_CASE = process.platform !== 'linux';
/** In `include`, a wildcard passes over hidden names and folders of packages. */
const NOT_HIDDEN = '(?!\\.|(?:node_modules|bower_components|jspm_packages)(?:/|$))';

function segmentPattern(segment: string, guard: string): string {
  if (segment === '**') return `(?:/${guard}[^/]+)*`;
  const escaped = segment
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replace(/\*+/g, '[^/]*')
    .replaceAll('?', '[^/]');
  return `/${/^[*?]/.test(segment) ? guard : ''}${escaped}`;
}

/** The globs and the paths that the result is given are absolute, with forward slashes. */
export function compileFileSpecs(globs: readonly string[], usage: 'include' | 'exclude'): RegExp | undefined {
  const patterns = globs.map((glob) => {
    const [root = '', ...segments] = glob.replace(/\/$/, '').split('/');
    // A last segment with no dot and no wildcard is a folder.
    if (usage === 'include' && !/[.*?]/.test(segments.at(-1) ?? '')) segments.push('**', '*');
    return (
      root +
      segments.map((segment) => segmentPattern(segment, usage === 'include' ? NOT_HIDDEN : '')).join('')
    );
  });
  if (patterns.length === 0) return undefined;
  return new RegExp(
    `^(?:${patterns.join('|')})${usage === 'include' ? '$' : '(?:/|$)'}`,
    IGNORES_CASE ? 'i' : ''
  );
}
