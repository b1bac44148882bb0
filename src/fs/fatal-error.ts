/** Trouble that says nothing about whether a file exists, so no answer may be built on it. */
export interface Fault extends Error {
  faultCode: string;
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

export function fault(faultCode: string, message: string): Fault {
  return Object.assign(new Error(message), { faultCode });
}

export function isFault(error: unknown): error is Fault {
  return error instanceof Error && 'faultCode' in error;
}

export function throwUnlessAbsent(error: unknown, file: string): void {
  const { code, message } = error as NodeJS.ErrnoException;
  if (ABSENT_CODES.has(code)) return;
  const cause = message.split(', ')[0] ?? '';
  const described = code === undefined || cause.includes(code) ? cause : `${code}: ${cause}`;
  throw fault('ERR_FILE_SYSTEM', `${file} cannot be read (${described}).`);
}
