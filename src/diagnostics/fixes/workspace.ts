// The workspace that a folder lies in, as npm, pnpm, Yarn and Bun declare it.
import { listNames } from '../../fs/disk.js';
import type { PathNode } from '../../fs/path-node.js';
import { relativePath } from '../../fs/paths.js';
import { loadPicomatch, loadYaml } from '../../libraries/load.js';
import { toList } from '../../options/preferences.js';
import { isJsonObject } from '../../package/json.js';
import type { Manifest } from '../../package/manifest.js';
import type { Layout } from '../../resolver/layout.js';
import { managerOf } from './manager.js';

/** How deep a `**` in a pattern is followed. */
const MAX_DEPTH = 4;

/** The globs of a workspace whose root is this folder. */
export function workspacePatternsAt(layout: Layout, folder: PathNode): string[] | undefined {
  const yaml = layout.fs.readCode(folder.child('pnpm-workspace.yaml'));
  if (yaml !== undefined) return toList(loadYaml().parseDocument(yaml).toJS()?.packages);
  const field = layout.manifestAt(folder)?.json.workspaces;
  // pnpm knows a workspace only by its own file.
  return field === undefined || managerOf(layout, folder) === 'pnpm'
    ? undefined
    : toList(isJsonObject(field) ? field.packages : field);
}

export function workspaceRootOf(layout: Layout, folder: PathNode | undefined): PathNode | undefined {
  return folder && (workspacePatternsAt(layout, folder) ? folder : workspaceRootOf(layout, folder.parent));
}

function foldersBelow(layout: Layout, folder: PathNode, depth: number): PathNode[] {
  const children = (depth > 0 ? listNames(layout.settings.disk, folder.path) : [])
    .filter((name) => name[0] !== '.' && name !== 'node_modules')
    .map((name) => folder.child(name))
    .filter((child) => layout.fs.kindOf(child) === 'directory');
  return [folder, ...children.flatMap((child) => foldersBelow(layout, child, depth - 1))];
}

/** The packages of the nearest workspace above a folder. */
export function workspacePackagesOf(layout: Layout, start: PathNode): Manifest[] {
  const folder = workspaceRootOf(layout, start);
  if (folder === undefined) return [];
  const patterns = (workspacePatternsAt(layout, folder) ?? []).map((pattern) => pattern.replace(/\/$/, ''));
  const picomatch = loadPicomatch();
  const ignore = patterns.flatMap((pattern) => (pattern[0] === '!' ? pattern.slice(1) : []));
  return patterns.flatMap((pattern) => {
    if (pattern[0] === '!' || pattern === '') return [];
    const { base, glob } = picomatch.scan(pattern);
    const depth = glob.includes('**') ? MAX_DEPTH : glob.split('/').filter(Boolean).length;
    const matches = picomatch(pattern, { ignore });
    return foldersBelow(layout, layout.fs.join(folder, base), depth).flatMap((member) =>
      matches(relativePath(folder.path, member.path)) ? (layout.manifestAt(member) ?? []) : []
    );
  });
}

/** Whether a package lies below the root of a workspace, but is none of its members. */
export function isOutsideWorkspace(layout: Layout, { directory }: Manifest): boolean {
  const root = workspaceRootOf(layout, directory);
  return (
    root !== undefined &&
    root !== directory &&
    !workspacePackagesOf(layout, root).some((member) => member.directory === directory)
  );
}
