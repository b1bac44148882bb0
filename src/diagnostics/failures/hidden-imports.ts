// Only the nearest package.json counts for a `#` import, even one that says no more than `"type": "module"`:
// https://nodejs.org/api/packages.html#subpath-imports
import path from 'node:path';
import { relativePath } from '../../fs/paths.js';
import { subpathMapOf } from '../../package/manifest.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { type Diagnosis, option, write } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const relative = (folder: string, file: string): string =>
  relativePath(folder, file).replace(/^(?!\.\.\/)/, './');

export function diagnoseHiddenImports(
  verifier: Verifier,
  request: ResolveRequest,
  { manifest, field, subpath }: MapCause
): Omit<Diagnosis, 'cause'> | undefined {
  const { layout, resolver, settings } = verifier;
  let above = field === 'imports' ? verifier.nodeAt(manifest.directory).parent : undefined;
  let outer;
  while (above && (outer = layout.scopeOf(above)) && !subpathMapOf(outer, 'imports').match(subpath, true))
    above = outer.directory.parent;
  if (!above || !outer) return undefined;
  const { outcome } = resolver.trace({ ...request, importer: outer.path });
  const file = outcome.kind === 'file' ? outcome.path : undefined;
  const fix =
    file !== undefined &&
    (verifier.isInstalled(manifest)
      ? option('fallback', { [subpath]: relative(settings.rootDir, file) })
      : write(relative(path.dirname(request.importer ?? ''), file)));
  return {
    notes: [
      `${outer.path} defines ${quote(subpath)}, but only the nearest package.json counts, so this one hides it.`
    ],
    fixes: verifier.verified(request, [fix])
  };
}
