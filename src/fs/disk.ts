import fs from 'node:fs';
import type { ResolverFileSystem } from '../../types/api.cjs';
import { throwUnlessAbsent } from './fatal-error.js';

/** Node's `fs`, or what the `fs` option gives in its place. */
export type Disk = ResolverFileSystem;

export const REAL_DISK: Disk = fs;

type Stats = ReturnType<Disk['statSync']>;

const NO_THROW = { throwIfNoEntry: false } as const;
/** unionfs tries its next layer only when one throws. The type keeps to what every `fs` option must accept. */
const MAY_THROW = {} as typeof NO_THROW;

/** Undefined if nothing is there. Any other trouble is fatal. */
export function statOf(disk: Disk, file: string, method: 'lstatSync' | 'statSync' = 'statSync'): Stats {
  try {
    return disk[method](file, disk === REAL_DISK ? NO_THROW : MAY_THROW);
  } catch (error) {
    // Under `node --permission`, the folders above a project are none of this process's business. Where a link leads
    // into one, the `stat` that follows is still refused: https://nodejs.org/api/permissions.html
    if (method === 'statSync' || (error as NodeJS.ErrnoException).code !== 'ERR_ACCESS_DENIED')
      throwUnlessAbsent(error, file);
    return undefined;
  }
}

/** The names in a folder, for diagnostics. A folder that cannot be listed has none to offer. */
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

/** What a link says, as it is written. Undefined if it is a link no longer. */
export function linkTargetOf(disk: Disk, link: string): string | undefined {
  try {
    return String(disk.readlinkSync(link));
  } catch {
    return undefined;
  }
}
