import fs from 'node:fs';

/** The names in a folder, for advice. A folder that cannot be listed has none to offer. */
export function listNames(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
