import { parse, type ParseOptions, printParseErrorCode, visit } from 'jsonc-parser';

function nameOfMistake(code: string, text: string, offset: number): string {
  if (code === 'InvalidCommentToken') return 'a comment';
  if ('}]'.includes(text[offset] ?? ' ') && text.slice(0, offset).trimEnd().endsWith(','))
    return 'a trailing comma';
  return code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/** The first syntax error, with its line and column. */
export function findSyntaxError(text: string, options: ParseOptions): string | undefined {
  let error: string | undefined;
  try {
    visit(
      text,
      {
        onError(code, offset, _length, line, column) {
          error = `${nameOfMistake(printParseErrorCode(code), text, offset)} at line ${line + 1}, column ${column + 1}`;
          throw new SyntaxError(error);
        }
      },
      options
    );
  } catch {
    // Stopped at the first error, or by nesting too deep to find one.
  }
  return error;
}

/** Reads JSON as a tsconfig may be written. An empty text has no value. */
export function parseWithComments(text: string): { value?: unknown; error?: string } {
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const error = findSyntaxError(text, options);
  if (error !== undefined) return { error };
  try {
    return { value: parse(text, [], options) };
  } catch {
    return { error: 'nesting that is too deep' };
  }
}
