import { toSlashes, relativePath } from '../fs/paths.js';
import { subpathMapOf } from '../package/manifest.js';
import { subpathsOfFile } from '../package/map-leaves.js';
import { loadExport } from './load-mapped.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import type { FoundFile } from './outcome.js';

export interface InstalledImport {
  specifier: string;
  root: PathNode;
  /** Whether the package's `exports` would refuse the specifier. */
  isPrivate: boolean;
}

/** How to import an installed file by name, when a path or an alias has led to it from outside its package. */
export function installedImportOf(
  context: Context,
  { node }: FoundFile,
  written: PathNode
): InstalledImport | undefined {
  const { layout, origin } = context;
  let root: PathNode | undefined = written;
  while (root !== undefined && (root.name.startsWith('@') || layout.installedNameOf(root) === undefined))
    root = root.parent;
  if (root === undefined || (origin.hasImporter && layout.isWithin(origin.directory, root.path)))
    return undefined;
  const name = layout.installedNameOf(root) as string;
  const asWritten = name + toSlashes(written.path.slice(root.path.length));
  const manifest = layout.manifestAt(root);
  if (asWritten === name || !manifest?.json.exports) return { specifier: asWritten, root, isPrivate: false };

  const file = layout.inCanonicalFolder(node);
  const subpaths = subpathsOfFile(
    subpathMapOf(manifest, 'exports'),
    `./${relativePath(manifest.directory.path, file.path)}`
  );
  const leadsThere = (subpath: string): boolean => {
    const result = loadExport({ ...context, trace: undefined }, manifest, subpath.slice(1));
    return result.kind === 'found' && result.node === file;
  };
  const subpath = subpaths.find(leadsThere) ?? subpaths[0];
  return {
    specifier: subpath === undefined ? asWritten : name + subpath.slice(1),
    root,
    isPrivate: subpath === undefined
  };
}
