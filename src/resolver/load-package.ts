import { candidatesFor } from './locate-package.js';
import type { Manifest } from '../package/manifest.js';
import { loadPath } from './load-directory.js';
import { loadExport } from './load-mapped.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { brokenManifest, type FoundFile, NOT_FOUND, unresolved, type Unresolved } from './outcome.js';
import { isInJail, touchesJail } from './policy.js';
import { namesDirectory } from './specifier.js';

/** The manifest of the package that a name means from this folder. */
export function findPackage(context: Context, name: string, base: PathNode): Manifest | null {
  for (const root of candidatesFor(context, name, base).roots) {
    const manifest = context.layout.manifestAt(root);
    if (manifest !== null && touchesJail(context, root)) return manifest;
  }
  return null;
}

/** Node's LOAD_NODE_MODULES: the nearest copy that has `exports` or the file wins. */
export function loadPackage(
  context: Context,
  specifier: string,
  name: string,
  base: PathNode
): FoundFile | Unresolved {
  const { fs, layout, trace } = context;
  const rest = specifier.slice(name.length);
  const { roots, refusal } = candidatesFor(context, name, base);
  const deadEnds: Unresolved[] = [];
  for (const root of roots) {
    trace?.push({ step: 'search', path: root.path });
    const manifest = layout.manifestAt(root);
    if (manifest !== null && !touchesJail(context, root)) {
      trace?.push({ step: 'jailed', path: root.path });
      continue;
    }
    if (manifest?.isBroken) return brokenManifest(manifest, false);
    if (manifest?.json.exports) return loadExport(context, manifest, rest);
    if (rest !== '' && !rest.includes('..') && fs.kindOf(root) !== 'directory') continue;
    const result = loadPath(context, fs.join(root, rest), namesDirectory(rest), deadEnds);
    if (result !== undefined && isInJail(context, result.node)) return result;
  }
  const code = refusal?.kind === 'outside-map' ? 'ERR_PACKAGE_MAP_EXTERNAL_FILE' : NOT_FOUND;
  return deadEnds[0] ?? unresolved(code, { reason: 'no-package', specifier, base, roots, refusal });
}
