// Questions about the packages that a bundle loads only when it runs.
import { isOptionalFor, type Manifest } from '../package/manifest.js';
import type { Outcome, ResolveRequest } from './outcome.js';
import type { Resolver } from './resolver.js';
import { isBuiltin, isPath, packageNameOf } from './specifier.js';

/** Whether the importer's package declares that it can do without the imported one. */
export function isOptionalImport(
  resolver: Resolver,
  { specifier, importer }: Pick<ResolveRequest, 'specifier' | 'importer'>
): boolean {
  const manifest = resolver.layout.packageOf(resolver.originOf(importer).directory);
  return manifest !== null && isOptionalFor(manifest, packageNameOf(specifier));
}

/** Under `platform`: whether this is a `require()` of an optional package that is not installed. */
export function isMissingOptional(
  resolver: Resolver,
  { importer, isRequire }: ResolveRequest,
  outcome: Outcome
): boolean {
  if (!resolver.settings.platform || !isRequire || importer === undefined || outcome.kind !== 'unresolved')
    return false;
  const { cause } = outcome;
  if (cause.reason !== 'no-package' || isBuiltin(cause.specifier)) return false;
  const name = packageNameOf(cause.specifier);
  return isOptionalImport(resolver, { specifier: name, importer }) && !resolver.findManifest(name, importer);
}

/** Whether `require(id)` finds `file` only by adding an extension or opening a folder, as an `import` does not. */
export function needsCompleting(likeNode: Resolver, id: string, file: string): boolean {
  const { fs } = likeNode.layout;
  const name = packageNameOf(id);
  const manifest: Manifest | null = isPath(id) || id === name ? null : likeNode.findManifest(name, undefined);
  if (manifest === null || manifest.json.exports) return false;
  return fs.realOf(fs.join(manifest.directory, id.slice(name.length + 1))).path !== file;
}
