import type { Disk } from './disk.js';
import { throwUnlessAbsent } from './fatal-error.js';

/** Reads UTF-8, with or without a byte-order mark. Gives undefined for a file that is gone. */
export function readText(disk: Disk, file: string): string | undefined {
  try {
    return String(disk.readFileSync(file, 'utf8')).replace(/^\ufeff/, '');
  } catch (error) {
    throwUnlessAbsent(error, file);
    return undefined;
  }
}
