import type { Manifest } from './manifest.js';

/** The fields that name an entry, best first. `main` is the last resort even when it is not listed. */
export function entryFieldsOf(manifest: Manifest, mainFields: readonly string[]): string[] {
  const fields = mainFields.includes('main') ? mainFields : [...mainFields, 'main'];
  return fields.filter((field) => typeof manifest.json[field] === 'string');
}
