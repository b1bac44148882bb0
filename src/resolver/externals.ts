// The `externals` option: which imports it leaves out, and how it writes them.
import { relativePath } from '../fs/paths.js';
import { coversSpecifier, type Externals } from '../options/controls.js';
import { isInRange, lists, type Manifest, rangeOf, realNameOf } from '../package/manifest.js';
import { type Context, createContext } from './context.js';
import { Layout } from './layout.js';
import { settingsOfNode } from './like-node.js';
import { loadPath } from './load-directory.js';
import { findPackage } from './load-package.js';
import { findOrigin } from './origins.js';
import type { PathNode } from '../fs/path-node.js';
import { brokenManifest, external, type FoundFile, type StepOutcome } from './outcome.js';
import { isBuiltin, namesDirectory, packageNameOf } from './specifier.js';
import { installedImportOf } from './installed-import.js';

/** Gives the file that would be bundled. */
type Find = (context: Context) => StepOutcome;

const rootDirOf = ({ layout, settings }: Context): PathNode => layout.canonicalAt(settings.rootDir);

/** Node's ES loader adds no extension and opens no folder. Naming the file that `require` loads keeps it to one copy. */
function complete(context: Context, specifier: string): string {
  const { layout } = context;
  const name = packageNameOf(specifier);
  const manifest =
    specifier === name || isBuiltin(specifier) ? null : findPackage(context, name, rootDirOf(context));
  if (manifest === null || manifest.json.exports) return specifier;
  const nodesLayout = new Layout(
    { settings: settingsOfNode(context.settings), preserveSymlinks: true },
    context.fs
  );
  const request = { importer: undefined, isRequire: true, isEntry: false };
  const asNode = createContext(nodesLayout, findOrigin(nodesLayout, undefined, undefined), request);
  const rest = specifier.slice(name.length);
  const result = loadPath(asNode, context.fs.join(manifest.directory, rest), namesDirectory(rest));
  if (result === undefined) return specifier;
  const inside = relativePath(manifest.directory.path, layout.inCanonicalFolder(result.node).path);
  return inside.startsWith('../') ? specifier : `${name}/${inside}`;
}

/** A package that is not installed is left as it is written. */
function leaveExternal(context: Context, { emit }: Externals, specifier: string, find: Find): StepOutcome {
  context.trace?.push({ step: 'externals', name: packageNameOf(specifier) });
  // Nothing of it is bundled, so the jail has no say.
  const free = { ...context, jail: undefined };
  const isNative = isBuiltin(specifier) && context.settings.preferBuiltin(specifier);
  const file = emit === 'absolute' && !isNative ? find(free) : undefined;
  return file?.kind === 'found'
    ? { ...external(context.layout.canonical(file.node).path, 'externals'), isPath: true }
    : external(emit === 'complete' ? complete(free, specifier) : specifier, 'externals');
}

/** At run time the import would get the project's copy. A bundled package may have asked for another. */
function needsOwnCopy(context: Context, project: Manifest | null, name: string, base: PathNode): boolean {
  const importing = context.layout.packageOf(context.origin.directory, project);
  if (importing === null || importing === project || lists(importing, 'peerDependencies', name)) return false;
  const free = { ...context, jail: undefined };
  const own = findPackage(free, name, base);
  if (own === null) return false;
  const shared = findPackage(free, name, rootDirOf(context));
  if (shared === null) {
    const declared = project === null ? undefined : rangeOf(project, name);
    if (declared === undefined) return false;
    const isRange = /^(?:npm:.+@)?[\d^~<>=]/.test(declared);
    return (own.json.name ?? name) !== realNameOf(name, declared) || (isRange && !isInRange(own, declared));
  }
  // An `npm:` alias installs a fork under the same name.
  if (own.json.name !== shared.json.name) return true;
  if (own.json.version === shared.json.version) return false;
  // A peer such as React must stay one copy, so any version that the package accepts will do.
  const range = project && lists(project, 'peerDependencies', name) ? rangeOf(importing, name) : undefined;
  return range === undefined || !isInRange(shared, range);
}

/** What `externals` makes of a bare specifier or a `#` import. Undefined means that it is bundled. */
export function resolveExternal(
  context: Context,
  specifier: string,
  base: PathNode,
  find: Find
): StepOutcome | undefined {
  const { layout, origin, settings } = context;
  const { externals } = settings;
  if (externals === undefined || context.isEntry) return undefined;
  const project = layout.project();
  if (project?.isBroken && externals.from.length > 0) return brokenManifest(project, true);
  const name = packageNameOf(specifier);
  if (coversSpecifier(externals.exclude, specifier, name)) return undefined;
  const isIncluded = coversSpecifier(externals.include, specifier, name);
  // In the published file, "#x" and the project's name mean what the project's manifest says.
  if (specifier[0] === '#' || (project?.json.name === name && project.json.exports)) {
    const isOwn = specifier[0] !== '#' || layout.scopeOf(origin.directory) === project;
    return isIncluded && isOwn ? leaveExternal(context, externals, specifier, find) : undefined;
  }
  if (!isIncluded && (project === null || !externals.from.some((field) => lists(project, field, name))))
    return undefined;
  if (externals.emit !== 'absolute' && needsOwnCopy(context, project, name, base)) return undefined;
  return leaveExternal(context, externals, specifier, find);
}

/** The same for a file that a path or an alias has led to. One that its package keeps private has no name to emit. */
export function resolveExternalFile(
  context: Context,
  found: FoundFile,
  written: PathNode
): StepOutcome | undefined {
  const { externals } = context.settings;
  const installed = externals && installedImportOf(context, found, written);
  if (!installed || (installed.isPrivate && externals.emit !== 'absolute')) return undefined;
  return resolveExternal(context, installed.specifier, installed.root, () => found);
}
