import path from 'node:path';
import { type Disk, statOf } from './disk.js';

/** Whether the file system finds this file under a name in another letter case. Undefined if that cannot be told. */
export function ignoresLetterCase(disk: Disk, file: string): boolean | undefined {
  const name = path.basename(file);
  const upper = name.toUpperCase();
  const other = upper === name ? name.toLowerCase() : upper;
  if (other === name) return undefined;
  try {
    return statOf(disk, path.join(path.dirname(file), other), 'lstatSync') !== undefined;
  } catch {
    return undefined;
  }
}
