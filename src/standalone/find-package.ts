import type { PackageInfo } from '../../types/api.cjs';
import { loadExplain } from '../lazy.js';
import { packageInfoOf } from '../package/package-info.js';
import type { Question, Resolver } from '../resolver/resolver.js';

export function findPackage(resolver: Resolver, { specifier, importer }: Question): PackageInfo | undefined {
  const manifest = resolver.findManifest(specifier, importer);
  if (manifest?.isBroken) throw new SyntaxError(loadExplain().describeUnreadablePackage(manifest).message);
  return packageInfoOf(manifest, resolver.settings);
}
