import fs from 'node:fs';
import type { ResolverFileSystem } from '../../types/api.cjs';

/** Node's `fs`, or what the `fs` option gives in its place. */
export type Disk = ResolverFileSystem;

export const REAL_DISK: Disk = fs;

/** The names in a folder, for advice. A folder that cannot be listed has none to offer. */
export function listNames(disk: Disk, folder: string): string[] {
  try {
    return disk
      .readdirSync(folder, { withFileTypes: true })
      .map((entry) => String((entry as { name: unknown }).name));
  } catch {
    return [];
  }
}
