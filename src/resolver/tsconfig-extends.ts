// Finds the config that a tsconfig's `extends` names, as TypeScript does.
import type { Manifest } from '../package/manifest.js';
import { Projects } from '../tsconfig/projects.js';
import type { ConfigHost } from '../tsconfig/read-config.js';
import type { Layout } from './layout.js';
import { loadMapped } from './load-mapped.js';
import { candidatesFor } from './locate-package.js';
import { type Context, createContext, type Origin, redirected } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { isPath, packageNameOf } from './specifier.js';

const CONDITIONS: ReadonlySet<string> = new Set(['default', 'require', 'types', 'node']);

function loadConfig({ fs, layout }: Context, node: PathNode, isFolderOnly: boolean): PathNode | undefined {
  const isFile = (candidate: PathNode): boolean => fs.kindOf(candidate) === 'file';
  const file = isFolderOnly ? undefined : [node, node.plus('.json')].find(isFile);
  if (file !== undefined) return file;
  const field = layout.manifestAt(node)?.json.tsconfig;
  const named = typeof field === 'string' ? fs.join(node, field) : undefined;
  return [...(named ? [named, named.plus('.json')] : []), node.child('tsconfig.json')].find(isFile);
}

function loadThroughMap(
  context: Context,
  manifest: Manifest,
  field: 'exports' | 'imports',
  subpath: string
): PathNode | undefined {
  const result = loadMapped(context, manifest, field, subpath);
  const next = redirected(context);
  if (result.kind === 'redirect') return next && loadBare(next, result.specifier);
  return result.kind === 'found' ? result.node : undefined;
}

function loadBare(context: Context, specifier: string): PathNode | undefined {
  const { fs, layout, origin } = context;
  const scope = layout.scopeOf(origin.directory);
  if (specifier[0] === '#') return scope ? loadThroughMap(context, scope, 'imports', specifier) : undefined;
  const name = packageNameOf(specifier);
  const rest = specifier.slice(name.length);
  const own =
    scope?.json.name === name && scope.json.exports
      ? loadThroughMap(context, scope, 'exports', `.${rest}`)
      : undefined;
  if (own !== undefined) return own;
  // TypeScript knows no package map, and finds a preset that only the workspace's root declares.
  const unmapped = context.settings.packageMap ? layout.searchPathOf(origin.directory) : [];
  const { roots } = candidatesFor(context, name, origin.directory);
  for (const root of [...roots, ...unmapped.map((folder) => fs.join(folder, name))]) {
    const manifest = layout.manifestAt(root);
    const file = manifest?.json.exports
      ? loadThroughMap(context, manifest, 'exports', `.${rest}`)
      : loadConfig(context, fs.join(root, rest), false);
    if (file !== undefined) return file;
  }
  return undefined;
}

function locateConfig(layout: Layout, written: string, directory: PathNode): PathNode | undefined {
  const origin: Origin = {
    directory,
    hasImporter: true,
    isTypeScript: false,
    isDeclaration: false,
    browserMap: undefined,
    tsconfigScope: undefined
  };
  const request = { importer: undefined, isRequire: true, isEntry: false };
  const context = { ...createContext(layout, origin, request), conditions: CONDITIONS };
  const specifier = written.replaceAll('\\', '/');
  if (isPath(specifier))
    return loadConfig(context, layout.fs.resolve(directory, specifier), /(?:^|\/)\.{0,2}$/.test(specifier));
  const file = loadBare(context, specifier);
  return file && layout.canonical(file);
}

export function createProjects(layout: Layout, onIgnored: ConfigHost['onIgnored']): Projects | undefined {
  const { rootDir, tsconfig } = layout.settings;
  if (!tsconfig) return undefined;
  return new Projects(
    {
      canonical: (fs, node) => layout.using(fs).canonical(node),
      locate: (fs, specifier, directory) => locateConfig(layout.using(fs), specifier, directory),
      onIgnored
    },
    rootDir,
    tsconfig === true ? undefined : tsconfig
  );
}
