import fs from 'node:fs';
import path from 'node:path';

/** Whether the file system finds this file under a name in another letter case. */
export function ignoresLetterCase(file: string): boolean {
  const name = path.basename(file);
  const upper = name.toUpperCase();
  const other = upper === name ? name.toLowerCase() : upper;
  return other !== name && fs.existsSync(path.join(path.dirname(file), other));
}
