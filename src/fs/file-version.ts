import type { ResolverStats } from '../../types/api.cjs';
import { type Disk, statOf } from './disk.js';

/** How coarse a file system's clock may be: one that counts whole seconds, and any other. */
const COARSE_GRAIN_MS = 2000;
const FINE_GRAIN_MS = 50;

/** A value that changes when the path does. Undefined while a change could still hide within the clock's grain. */
export function versionOfStats({ mtimeMs, ctimeMs, size }: ResolverStats): string | undefined {
  // Installers set the time of modification back, but cannot do that to the time of change.
  const latest = Math.max(Number(mtimeMs), Number(ctimeMs));
  const grain = Number(ctimeMs) % 10 === 0 ? COARSE_GRAIN_MS : FINE_GRAIN_MS;
  return Date.now() - latest > grain ? `${mtimeMs} ${ctimeMs} ${size}` : undefined;
}

export function versionOf(disk: Disk, file: string): string | undefined {
  try {
    const stats = statOf(disk, file);
    return stats === undefined ? 'missing' : versionOfStats(stats);
  } catch {
    return 'missing';
  }
}
