/** Trouble that says nothing about whether a file exists, so no answer may be built on it. */
export interface FatalError extends Error {
  fatalCode: string;
}

const ABSENT_CODES: ReadonlySet<string | undefined> = new Set([
  'ENOENT',
  'ENOTDIR',
  'ENAMETOOLONG',
  'ELOOP',
  // A name that the system cannot hold.
  'EINVAL',
  'ERR_INVALID_ARG_VALUE'
]);

export function fatalError(fatalCode: string, message: string): FatalError {
  return Object.assign(new Error(message), { fatalCode });
}

export function isFatalError(error: unknown): error is FatalError {
  return error instanceof Error && 'fatalCode' in error;
}

export function throwUnlessAbsent(error: unknown, file: string): void {
  const { code, message } = error as NodeJS.ErrnoException;
  if (ABSENT_CODES.has(code)) return;
  const cause = message.split(', ')[0] ?? '';
  const described = code === undefined || cause.includes(code) ? cause : `${code}: ${cause}`;
  throw fatalError('ERR_FILE_SYSTEM', `${file} cannot be read (${described}).`);
}
