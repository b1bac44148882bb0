import { candidatesFor } from './locate-package.js';
import type { Manifest } from '../package/manifest.js';
import { loadPath } from './load-directory.js';
import { loadExport } from './load-mapped.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { brokenManifest, type FoundFile, NOT_FOUND, unresolved, type Unresolved } from './outcome.js';
import { isInJail, touchesJail } from './policy.js';
import { namesDirectory } from './specifier.js';

/** The nearest copy that has a manifest decides whether `exports` applies. */
function nearestManifest(context: Context, roots: readonly PathNode[]): Manifest | null {
  for (const root of roots) {
    context.trace?.push({ step: 'search', path: root.path });
    const manifest = context.layout.manifestAt(root);
    if (manifest === null) continue;
    if (touchesJail(context, root)) return manifest;
    context.trace?.push({ step: 'jailed', path: root.path });
  }
  return null;
}

/** The manifest of the package that a name means from this folder. */
export function findPackage(context: Context, name: string, base: PathNode): Manifest | null {
  return nearestManifest(context, candidatesFor(context, name, base).roots);
}

/** Node's LOAD_NODE_MODULES for packages without `exports`. */
function loadWithoutExports(
  context: Context,
  roots: readonly PathNode[],
  rest: string,
  deadEnds?: Unresolved[]
): FoundFile | undefined {
  for (const root of roots) {
    if (rest !== '' && !rest.includes('..') && context.fs.kindOf(root) !== 'directory') continue;
    const result = loadPath(context, context.fs.join(root, rest), namesDirectory(rest), deadEnds);
    if (result !== undefined && isInJail(context, result.node)) return result;
  }
  return undefined;
}

/** Node's PACKAGE_RESOLVE, after self-references. */
export function loadPackage(
  context: Context,
  specifier: string,
  name: string,
  base: PathNode
): FoundFile | Unresolved {
  const rest = specifier.slice(name.length);
  const { roots, refusal } = candidatesFor(context, name, base);
  const manifest = nearestManifest(context, roots);
  if (manifest?.json.exports) return loadExport(context, manifest, rest);
  const code = refusal?.kind === 'outside-map' ? 'ERR_PACKAGE_MAP_EXTERNAL_FILE' : NOT_FOUND;
  const deadEnds = manifest?.isBroken ? [brokenManifest(manifest, false)] : [];
  return (
    loadWithoutExports(context, roots, rest, deadEnds) ??
    deadEnds[0] ??
    unresolved(code, { reason: 'no-package', specifier, base, roots, refusal })
  );
}
