import type { Layout } from '../../resolver/layout.js';
import type { PathNode } from '../../fs/path-node.js';

const MARKERS: Readonly<Record<string, string>> = {
  'pnpm-lock.yaml': 'pnpm',
  'pnpm-workspace.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm'
};

/** The nearest `packageManager` field or lock file decides. */
function managerOf(layout: Layout, folder: PathNode | undefined): string {
  if (folder === undefined) return 'npm';
  const declared = /^(?:npm|pnpm|yarn|bun)(?=@|$)/.exec(
    String(layout.manifestAt(folder)?.json.packageManager)
  )?.[0];
  const marker = Object.keys(MARKERS).find((name) => layout.fs.kindOf(folder.child(name)) === 'file');
  return declared ?? MARKERS[marker ?? ''] ?? managerOf(layout, folder.parent);
}

export function installCommand(
  layout: Layout,
  names: readonly string[],
  folder: string = layout.settings.rootDir
): string {
  const directory = layout.canonicalAt(folder);
  const manager = managerOf(layout, directory);
  if (manager === 'npm' || names.length === 0) return [manager, 'install', ...names].join(' ');
  // pnpm refuses to add to the root of a workspace unless told so.
  const isRoot = manager === 'pnpm' && layout.fs.kindOf(directory.child('pnpm-workspace.yaml')) === 'file';
  return [manager, isRoot ? 'add -w' : 'add', ...names].join(' ');
}
