import type { Import, parse, StaticImport } from 'es-module-lexer';
import { loadIsModule, loadLexer } from '../libraries/load.js';

const WINDOW_LENGTH = 512;

/** An import statement or a re-export. */
export const isStaticImport = (use: Import): use is StaticImport =>
  use.type === 'static' || use.type === 'reexport-star';

type Lexed = ReturnType<typeof parse>;

/** The lexer knows only ASCII's spaces, and would miss an `import` before any other. */
const WIDE_SPACE = /[\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]/g;
/** What trips it in JSX: the slash of a tag, and the apostrophe in `<b>it's</b>`. */
const JSX_MARK = /(?<=<)\/|\/(?=>)|(?<=\w)'(?=\w)/g;

/** The imports and exports of JavaScript or TypeScript, with or without JSX. Undefined if they cannot be read. */
export function lex(code: string): Lexed | undefined {
  const attempt = (text: string): Lexed | undefined => {
    try {
      return loadLexer().parse(text);
    } catch {
      return undefined;
    }
  };
  const plain = code.replace(WIDE_SPACE, (space) => ('\u2028\u2029'.includes(space) ? '\n' : ' '));
  return attempt(plain) ?? attempt(plain.replace(JSX_MARK, ' '));
}

/** As in `import './a.js'`, which takes no name. */
export const isBareImport = (code: string, { importStart, start }: StaticImport): boolean =>
  code.slice(importStart, start - 1).trim() === 'import';

export interface ImportedSource {
  readonly source: string;
  readonly kind: 'import' | 'require' | 'dynamic';
}

/** What a file on the disk imports or requires, in order. Undefined if it cannot be read. */
export function findSources(code: string): { sources: ImportedSource[]; isCommonjs: boolean } | undefined {
  const lexed = lex(code);
  if (lexed === undefined) return undefined;
  const isCommonjs = !lexed[3] && /\b(?:require\s*\(|exports\b)/.test(code);
  // The lexer knows no `require()`, but can tell an `import()` from one in a comment or a string.
  const [uses = []] = (isCommonjs ? lex(code.replace(/\brequire(?=\s*\()/g, 'import ')) : lexed) ?? [];
  const sources = uses.flatMap((use): ImportedSource | [] => {
    const isStatic = isStaticImport(use);
    if (!use.specifier || (isStatic ? use.typeOnly : use.glob)) return [];
    const kind = isStatic ? 'import' : code.startsWith('require', use.importStart) ? 'require' : 'dynamic';
    return { source: use.specifier, kind };
  });
  return { sources, isCommonjs };
}

/** is-module takes cubic time on long runs of white space, so it sees the code squeezed and in pieces. */
function looksLikeModule(code: string): boolean {
  const isModule = loadIsModule();
  const squeezed = code.replace(/\s{2,}/g, (run) => (run.includes('\n') ? '\n' : ' '));
  for (let start = 0; start < squeezed.length; start += WINDOW_LENGTH / 2) {
    // The "x" keeps the start of a piece from passing for the start of the file.
    if (isModule((start === 0 ? '' : 'x') + squeezed.slice(start, start + WINDOW_LENGTH))) return true;
  }
  return false;
}

function lexesAsModule(code: string): boolean {
  if (!code.includes('import') && !code.includes('export')) return false;
  const lexer = loadLexer();
  try {
    const [imports, exports, , hasSyntax] = lexer.parse(code);
    // `import()` and `import.meta` alone do not count, as they do not upstream.
    return exports.length > 0 || imports.some(isStaticImport) || (hasSyntax && imports.length === 0);
  } catch {
    return false;
  }
}

export function hasModuleSyntax(code: string): boolean {
  return looksLikeModule(code) || lexesAsModule(code);
}
