// Under `platform`, a `require()` of an optional package that is not installed throws when it runs, as in Node.
// Left external, the commonjs plugin would hoist it, and knex would ask for every database driver as it loads:
// https://github.com/rollup/plugins/tree/master/packages/commonjs#ignoretrycatch
import path from 'node:path';
import { toSlashes } from '../fs/paths.js';
import { isOptionalFor } from '../package/manifest.js';
import type { ResolveRequest, Unresolved } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, packageNameOf } from '../resolver/specifier.js';

/** The id looks like a file, because the commonjs plugin converts no virtual module. */
const FOLDER = '__not-installed__';
export const MISSING_OPTIONAL_ID: RegExp = /[\\/]__not-installed__[\\/](.+)\.cjs$/;

export function missingOptionalId(
  resolver: Resolver,
  { importer, isRequire }: ResolveRequest,
  { cause }: Unresolved
): string | undefined {
  if (!resolver.settings.platform || !isRequire || importer === undefined) return undefined;
  if (cause.reason !== 'no-package' || isBuiltin(cause.specifier)) return undefined;
  const manifest = resolver.layout.packageOf(resolver.originOf(importer).directory);
  const name = packageNameOf(cause.specifier);
  if (manifest === null || !isOptionalFor(manifest, name) || resolver.findManifest(name, importer))
    return undefined;
  return path.join(manifest.directory.path, FOLDER, `${cause.specifier}.cjs`);
}

export function loadMissingOptional(id: string): string | null {
  const specifier = MISSING_OPTIONAL_ID.exec(id)?.[1];
  if (specifier === undefined) return null;
  const message = JSON.stringify(`Cannot find module '${toSlashes(specifier)}'`);
  // A module that throws would run only once, and a second `require()` would get an empty object.
  return `Object.defineProperty(module, 'exports', {
  get() {
    throw Object.assign(new Error(${message}), { code: 'MODULE_NOT_FOUND' });
  }
});`;
}
