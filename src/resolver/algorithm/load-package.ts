import { HAS_PNP, locateWithPnp } from '../../fs/pnp.js';
import type { Manifest } from '../../package/manifest.js';
import { loadPath } from './load-directory.js';
import { loadExport } from './load-mapped.js';
import type { Lookup } from '../context.js';
import { brokenManifest, type Found, type Node, NOT_FOUND, unresolved, type Unresolved } from '../outcome.js';
import { isInJail, touchesJail } from '../features/policy.js';
import { namesDirectory } from '../specifier.js';

interface Places {
  /** Where the package may be, nearest first. */
  roots: Node[];
  /** Why Yarn would not give it. */
  refusal: string | undefined;
}

export function placesOf(lookup: Lookup, name: string, base: Node): Places {
  const { fs, layout, settings } = lookup;
  const folders = layout.searchPathOf(base);
  const places: Places = { roots: [], refusal: undefined };
  const answer = HAS_PNP && !settings.options.fs ? locateWithPnp(name, base.path) : undefined;
  if (answer !== undefined) {
    if ('location' in answer) places.roots.push(fs.nodeAt(answer.location));
    else places.refusal = answer.refusal;
  }
  for (let index = 0; index < folders.length; index++)
    places.roots.push(fs.join(folders[index] as Node, name));
  for (const folder of settings.modulePaths) places.roots.push(fs.join(fs.nodeAt(folder), name));
  return places;
}

/** The nearest copy that has a manifest decides whether `exports` applies. */
export function nearestManifest(lookup: Lookup, roots: readonly Node[]): Manifest | null {
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index] as Node;
    lookup.trace?.push({ step: 'search', path: root.path });
    const manifest = lookup.layout.manifestAt(root);
    if (manifest === null) continue;
    if (touchesJail(lookup, root)) return manifest;
    lookup.trace?.push({ step: 'jailed', path: root.path });
  }
  return null;
}

/** Node's LOAD_NODE_MODULES for packages without `exports`. */
function loadWithoutExports(lookup: Lookup, roots: readonly Node[], rest: string): Found | undefined {
  for (const root of roots) {
    if (rest !== '' && !rest.includes('..') && lookup.fs.kindOf(root) !== 'directory') continue;
    const result = loadPath(lookup, lookup.fs.join(root, rest), namesDirectory(rest));
    if (result !== undefined && isInJail(lookup, result.node)) return result;
  }
  return undefined;
}

/** Node's PACKAGE_RESOLVE, after self-references. */
export function loadPackage(
  lookup: Lookup,
  specifier: string,
  name: string,
  base: Node,
  isNamesake: boolean
): Found | Unresolved {
  const rest = specifier.slice(name.length);
  const { roots, refusal } = placesOf(lookup, name, base);
  const manifest = nearestManifest(lookup, roots);
  if (manifest?.json.exports) {
    // Upstream skips the `exports` of a package that has the importer's own name, and bundles must not change.
    return (isNamesake && loadWithoutExports(lookup, roots, rest)) || loadExport(lookup, manifest, rest);
  }
  if (manifest?.isBroken) lookup.suspect ??= brokenManifest(manifest, false);
  return (
    loadWithoutExports(lookup, roots, rest) ??
    lookup.suspect ??
    unresolved(NOT_FOUND, { reason: 'no-package', specifier, base, roots, refusal })
  );
}
