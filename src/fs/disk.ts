import fs from 'node:fs';
import type { ResolverFileSystem } from '../../types/api.cjs';

/** Node's `fs`, or what the `fs` option gives in its place. */
export type Disk = ResolverFileSystem;

export const REAL_DISK: Disk = fs;

/** The names in a folder, for advice. A folder that cannot be listed has none to offer. */
export function listNames(disk: Disk, folder: string): string[] {
  try {
    // Types double the cost, but the `fs` option need not offer a listing without them.
    if (disk === REAL_DISK) return fs.readdirSync(folder);
    return disk
      .readdirSync(folder, { withFileTypes: true })
      .map((entry) => String((entry as { name: unknown }).name));
  } catch {
    return [];
  }
}
