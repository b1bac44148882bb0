// The commands of the package manager that a project uses.
import type { PathNode } from '../../fs/path-node.js';
import { isJsonObject, type JsonObject } from '../../package/json.js';
import { namesIn } from '../../package/manifest.js';
import type { Layout } from '../../resolver/layout.js';
import type { Commands, Install } from './fix.js';
import { isOutsideWorkspace, workspacePatternsAt, workspaceRootOf } from './workspace.js';

type Manager = 'npm' | 'pnpm' | 'yarn1' | 'yarn' | 'bun';

const MARKERS: Readonly<Record<string, Manager>> = {
  'pnpm-lock.yaml': 'pnpm',
  'pnpm-workspace.yaml': 'pnpm',
  '.yarnrc.yml': 'yarn',
  'yarn.lock': 'yarn1',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm'
};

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

/** `devEngines.packageManager` may list several, of which the first will do. */
function declaredManagerOf({ packageManager, devEngines }: JsonObject): string {
  const [engine] = [isJsonObject(devEngines) ? devEngines.packageManager : undefined].flat();
  const fromEngines =
    isJsonObject(engine) && `${String(engine.name)}@${String(engine.version).replace(/^[\^~=]/, '')}.`;
  return String(packageManager ?? fromEngines).replace(/^yarn@1\./, 'yarn1@');
}

/** The nearest manifest that names one decides, or the nearest lock file. */
function managerOf(layout: Layout, folder: PathNode | undefined): Manager {
  if (folder === undefined) return 'npm';
  const field = declaredManagerOf(layout.manifestAt(folder)?.json ?? {});
  const declared = /^(?:npm|pnpm|yarn1?|bun)(?=@|$)/.exec(field)?.[0] as Manager | undefined;
  const marker = Object.keys(MARKERS).find((name) => layout.fs.kindOf(folder.child(name)) === 'file');
  if (
    !declared &&
    marker === 'yarn.lock' &&
    layout.fs.readCode(folder.child(marker))?.includes('\n__metadata:')
  )
    return 'yarn';
  return declared ?? MARKERS[marker ?? ''] ?? managerOf(layout, folder.parent);
}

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
