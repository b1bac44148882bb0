import type * as esModuleLexer from 'es-module-lexer';

const WINDOW_LENGTH = 512;
const STATIC_IMPORT = -1;

/** is-module takes cubic time on long runs of white space, so it sees the code squeezed and in pieces. */
function looksLikeModule(code: string): boolean {
  const isModule = require('is-module') as (code: string) => boolean;
  const squeezed = code.replace(/\s{2,}/g, (run) => (run.includes('\n') ? '\n' : ' '));
  for (let start = 0; start < squeezed.length; start += WINDOW_LENGTH / 2) {
    // The "x" keeps the start of a piece from passing for the start of the file.
    if (isModule((start === 0 ? '' : 'x') + squeezed.slice(start, start + WINDOW_LENGTH))) return true;
  }
  return false;
}

function lexesAsModule(code: string): boolean {
  if (!code.includes('import') && !code.includes('export')) return false;
  const lexer = require('es-module-lexer') as typeof esModuleLexer;
  lexer.initSync();
  try {
    const [imports, exports, , hasSyntax] = lexer.parse(code);
    // `import()` and `import.meta` alone do not count, as they do not upstream.
    return (
      exports.length > 0 ||
      imports.some(({ d }) => d === STATIC_IMPORT) ||
      (hasSyntax && imports.length === 0)
    );
  } catch {
    return false;
  }
}

export function hasModuleSyntax(code: string): boolean {
  return looksLikeModule(code) || lexesAsModule(code);
}
