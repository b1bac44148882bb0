// `dedupe` gives every importer the copy at `rootDir`, which is safe only if that is what each has asked for.
import { isInRange, type Manifest, rangeOf } from '../../package/manifest.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import type { Fix } from './fix.js';
import { quote } from './text.js';
import type { Verifier } from './verifier.js';

/** `own` is the copy that the importer has now. A range such as "catalog:" can vouch for no other version. */
export function suitsImporter(
  shared: Manifest,
  name: string,
  importing: Manifest | null,
  own?: Manifest
): boolean {
  const range = importing === null ? undefined : rangeOf(importing, name);
  if (range === undefined || (own && own.json.version === shared.json.version)) return true;
  return shared.json.version === undefined ? own === undefined : isInRange(shared, range);
}

export function fixByUndeduping({ settings }: Verifier, { specifier }: ResolveRequest): Fix | undefined {
  const name = packageNameOf(specifier);
  return !isPath(specifier) && settings.dedupe?.(specifier, name) ? { kind: 'undedupe', name } : undefined;
}

export function describeDedupe({ resolver }: Verifier, { specifier }: ResolveRequest): string {
  const name = packageNameOf(specifier);
  const version = resolver.findManifest(name, undefined)?.json.version;
  return `\`dedupe\` has replaced the importer's own copy of ${quote(name)} with the root's${version ? `, ${String(version)}` : ''}`;
}
