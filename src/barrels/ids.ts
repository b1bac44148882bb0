// Every build loads this file: a cache may hold these ids though the option is off.

/** Named after the skipped file's folder, so that a `manualChunks` function puts it where it would put the file. */
export const standInId = (folder: string, serial: number): string => `\0${folder}/${serial}.skipped-import`;

export const isStandIn = (id: string): boolean => id.endsWith('.skipped-import');

/** Whether an import in Rollup's cache must be resolved again. Older caches hold "?lazy-barrel=" copies. */
export const isTemporary = (id: string): boolean => isStandIn(id) || id.includes('?lazy-barrel=');
