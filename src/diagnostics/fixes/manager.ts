// Which package manager a project uses.
import type { PathNode } from '../../fs/path-node.js';
import { isJsonObject, type JsonObject } from '../../package/json.js';
import type { Layout } from '../../resolver/layout.js';

export type Manager = 'npm' | 'pnpm' | 'yarn1' | 'yarn' | 'bun';

const MARKERS: Readonly<Record<string, Manager>> = {
  'pnpm-lock.yaml': 'pnpm',
  'pnpm-workspace.yaml': 'pnpm',
  '.yarnrc.yml': 'yarn',
  'yarn.lock': 'yarn1',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm'
};

/** `devEngines.packageManager` may list several, of which the first will do. */
function declaredManagerOf({ packageManager, devEngines }: JsonObject): string {
  const [engine] = [isJsonObject(devEngines) ? devEngines.packageManager : undefined].flat();
  const fromEngines =
    isJsonObject(engine) && `${String(engine.name)}@${String(engine.version).replace(/^[\^~=]/, '')}.`;
  return String(packageManager ?? fromEngines).replace(/^yarn@1\./, 'yarn1@');
}

/** The nearest manifest that names one decides, or the nearest lock file. */
export function managerOf(layout: Layout, folder: PathNode | undefined): Manager {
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
