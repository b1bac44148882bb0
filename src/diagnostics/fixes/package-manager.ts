// The commands of the package manager that a project uses.
import { namesIn } from '../../package/manifest.js';
import type { Layout } from '../../resolver/layout.js';
import type { Commands, Install } from './fix.js';
import { type Manager, managerOf } from './manager.js';
import { isOutsideWorkspace, workspacePatternsAt, workspaceRootOf } from './workspace.js';

/** Under NODE_ENV=production these skip devDependencies, and remove those that are there. */
const KEEPS_DEV: Readonly<Partial<Record<Manager, string>>> = {
  npm: '--include=dev',
  yarn1: '--production=false'
};

const MAX_NAME_LENGTH = 214;
const PACKAGE_NAME = /^(?:@[a-z\d][\w.-]*\/\w|[a-z\d])[\w.-]*$/i;

/** No shell reads anything into such a name, and no package manager takes it for a flag or a file. */
export const isPackageName = (name: string): boolean =>
  name.length <= MAX_NAME_LENGTH && PACKAGE_NAME.test(name) && !/\.(?:tgz|tar|tar\.gz)$/i.test(name);

function installCommand(
  layout: Layout,
  { names = [], range, folder, isDev, isInWorkspace }: Install
): string {
  const directory = layout.canonicalAt(folder ?? layout.settings.rootDir);
  const manager = managerOf(layout, directory);
  const manifest = layout.packageOf(directory);
  const words = [manager.replace('1', '')];
  // npm and Yarn 1 link every package of a workspace, whether anyone declares it or not.
  const linksAll = isInWorkspace && (manager === 'npm' || manager === 'yarn1');
  if (names.length === 0 || linksAll) words.push('install');
  else {
    const isRoot = workspacePatternsAt(layout, manifest?.directory ?? directory) !== undefined;
    words.push(manager === 'npm' ? 'install' : 'add');
    if (isDev) words.push('-D');
    // Both refuse to add to the root of a workspace unless told so.
    if (isRoot && (manager === 'pnpm' || manager === 'yarn1')) words.push(manager === 'pnpm' ? '-w' : '-W');
    const version = isInWorkspace ? 'workspace:*' : range;
    words.push(...names.map((name) => (version ? `"${name}@${version}"` : name)));
  }
  // pnpm would install the workspace above it, and nothing here.
  if (manager === 'pnpm' && manifest && isOutsideWorkspace(layout, manifest))
    words.push('--ignore-workspace');
  const hasDev = isDev || namesIn(manifest?.json ?? {}, 'devDependencies').length > 0;
  const command = [...words, (process.env.NODE_ENV === 'production' && hasDev && KEEPS_DEV[manager]) || []]
    .flat()
    .join(' ');
  // Inside one package of a workspace, npm installs for that package alone.
  const root = linksAll ? workspaceRootOf(layout, directory) : undefined;
  const place = root && (folder !== undefined || root !== directory) ? root.path : folder;
  return `\`${command}\`${place ? ` in ${place}` : ''}`;
}

export function commandsFor(layout: Layout): Commands {
  return {
    install: (fix) => installCommand(layout, fix),
    build: (folder) => `${managerOf(layout, layout.canonicalAt(folder)).replace('1', '')} run build`
  };
}
