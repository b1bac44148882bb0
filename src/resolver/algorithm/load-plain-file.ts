// Most imports name a file that no map or option has a say about, by a relative path or a tsconfig alias. This
// answers those in one step. It gives undefined for all else, and the whole algorithm, which would answer the
// same, takes over.
import { MAX_PATH_LENGTH } from '../../fs/paths.js';
import { mayMatch } from '../../package/browser-map.js';
import type { Project } from '../../tsconfig/project.js';
import type { Layout } from '../cache/layout.js';
import { DECLARATION_FILE, extensionsIn } from './load-file.js';
import type { Origin } from '../context.js';
import { type FileOutcome, found, type Node } from '../outcome.js';
import { sideEffectsFor } from '../features/policy.js';
import { isBuiltin } from '../specifier.js';

/** No query, fragment, escape or backslash, and a name at the end. */
const PLAIN_PATH = /^\.\.?\/[^?#%\\]*[^?#%\\/.]$/;
/** Likewise, and neither a path nor a URL. */
const PLAIN_NAME = /^[^?#%\\:./][^?#%\\:]*$/;
/** Ends in a name with no extension, so that it has no twin. */
const PLAIN_CANDIDATE = /(?:^|\/)[^/\\:.]+$/;

/** Whether the options and the importer's tsconfig leave its relative imports alone. */
export function hasPlainPaths({ settings }: Layout, tsconfigScope: Origin['tsconfigScope']): boolean {
  if (settings.jail !== undefined || settings.modulesOnly || settings.externals !== undefined) return false;
  return (
    tsconfigScope === undefined ||
    (tsconfigScope.moduleSuffixes.length === 0 &&
      tsconfigScope.projects.every(({ rootDirs }) => rootDirs.length === 0))
  );
}

/** Null if a browser map may replace the file. */
function describeFile(layout: Layout, node: Node): FileOutcome | null {
  const folder = node.parent as Node;
  const owner = folder.scope ?? layout.scopeOf(folder);
  const map = layout.packageMapOf(owner);
  if (map !== undefined && mayMatch(map, node.name)) return null;
  const file = layout.canonical(node);
  const result = found(node, node, owner);
  result.passesOnMap = map !== undefined;
  const sideEffects = sideEffectsFor(layout, owner, file);
  return { kind: 'file', path: file.path, suffix: '', sideEffects, found: result };
}

/** `written` ends in a name. */
function loadFileFrom(layout: Layout, origin: Origin, base: Node, written: string): FileOutcome | undefined {
  const { fs } = layout;
  const slash = written.lastIndexOf('/');
  const folder = slash === 1 && written[0] === '.' ? base : fs.resolve(base, written.slice(0, slash + 1));
  const node = fs.findFile(folder, written.slice(slash + 1), extensionsIn(layout.settings, origin, folder));
  if (node === undefined) return undefined;
  if (node.answer === undefined) node.answer = describeFile(layout, node);
  return (node.answer as FileOutcome | null) ?? undefined;
}

/** The first candidate of the first config, where no twin, package or built-in could come before it. */
function loadAlias(
  layout: Layout,
  origin: Origin,
  project: Project,
  specifier: string
): FileOutcome | undefined {
  const alias =
    PLAIN_NAME.test(specifier) && !isBuiltin(specifier) ? project.aliasFor(specifier, false) : undefined;
  const candidate = alias?.candidates[0];
  if (alias === undefined || candidate === undefined || !PLAIN_CANDIDATE.test(candidate)) return undefined;
  const outcome = loadFileFrom(layout, origin, layout.fs.nodeAt(alias.folder), candidate);
  if (outcome === undefined) return undefined;
  const { node, owner, passesOnMap } = outcome.found;
  if (node.path.includes('node_modules') || node.name.endsWith('.json') || DECLARATION_FILE.test(node.name))
    return undefined;
  const { path, sideEffects } = outcome;
  const result = found(node, node, owner);
  result.passesOnMap = passesOnMap;
  result.aliasOf = path;
  return { kind: 'file', path, suffix: '', sideEffects, found: result };
}

export function loadPlainFile(layout: Layout, origin: Origin, specifier: string): FileOutcome | undefined {
  const { packageMap } = origin;
  if (specifier.length > MAX_PATH_LENGTH || (packageMap !== undefined && mayMatch(packageMap, specifier)))
    return undefined;
  if (!PLAIN_PATH.test(specifier)) {
    const project = origin.tsconfigScope?.projects[0];
    return project && loadAlias(layout, origin, project, specifier);
  }
  if (layout.settings.dedupe?.(specifier, undefined)) return undefined;
  return loadFileFrom(layout, origin, origin.directory, specifier);
}
