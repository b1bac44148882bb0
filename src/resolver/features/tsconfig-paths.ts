// `paths`, `baseUrl` and `rootDirs`. They have the first word on a specifier, as in TypeScript.
import type { Alias, Project } from '../../tsconfig/project.js';
import type { Governance } from '../../tsconfig/projects.js';
import { isDeclaredExternal, leaveExternal, specifierOfInstalled } from './externals.js';
import { mapFile, type Resolve } from '../browser/follow-browser-map.js';
import { loadPath } from '../algorithm/load-directory.js';
import { DECLARATION_FILE } from '../algorithm/load-file.js';
import type { Lookup } from '../context.js';
import { external, type Found, type Node, NOT_FOUND, type Result, unresolved } from '../outcome.js';
import { isBuiltin, isPath, isRelative, namesDirectory, packageNameOf } from '../specifier.js';

interface Hit {
  alias: Alias;
  found: Found;
  /** The candidate that led to the file. */
  written: Node;
}

function aliasFor(lookup: Lookup, project: Project, specifier: string, base: Node): Alias | undefined {
  const alias = isRelative(specifier) ? undefined : project.aliasFor(specifier, isPath(specifier));
  if (alias !== undefined || project.rootDirs.length === 0 || !isPath(specifier)) return alias;
  return project.acrossRootDirs(lookup.fs.resolve(base, specifier).path, namesDirectory(specifier));
}

/** Each candidate gets its twins before the next is tried. */
function loadAlias(lookup: Lookup, alias: Alias, addsJson: boolean): Hit | undefined {
  const { fs, twins, suspect } = lookup;
  const { pattern, folder, candidates } = alias;
  if (pattern !== undefined)
    lookup.trace?.push({
      step: 'key',
      field: 'paths',
      key: pattern,
      conditions: [],
      target: candidates.join(', ')
    });
  lookup.twins = 'all';
  lookup.addsJson = addsJson;
  let hit: Hit | undefined;
  for (let index = 0; hit === undefined && index < candidates.length; index++) {
    const candidate = candidates[index] as string;
    const written = fs.resolve(fs.nodeAt(folder), candidate);
    const found = loadPath(lookup, written, namesDirectory(candidate));
    if (found !== undefined && !DECLARATION_FILE.test(found.node.name)) hit = { alias, found, written };
  }
  lookup.twins = twins;
  lookup.addsJson = true;
  lookup.suspect = suspect;
  return hit;
}

function loadFirst(
  lookup: Lookup,
  projects: readonly Project[],
  specifier: string,
  base: Node,
  addsJson: boolean
): Hit | undefined {
  for (let index = 0; index < projects.length; index++) {
    const project = projects[index] as Project;
    if (!addsJson) lookup.trace?.push({ step: 'tsconfig', path: project.path });
    const alias = aliasFor(lookup, project, specifier, base);
    const hit = alias && loadAlias(lookup, alias, addsJson);
    if (hit !== undefined) return hit;
  }
  return undefined;
}

/** Whether the usual search is plainly what was meant, although the config has led to a file. */
function givesWay(
  lookup: Lookup,
  { alias, found }: Hit,
  specifier: string,
  base: Node,
  isInstalled: boolean
): boolean {
  const { settings } = lookup;
  if (lookup.isEntry)
    return alias.isCatchAll && loadPath(lookup, lookup.fs.resolve(base, specifier), false) !== undefined;
  if (!isBuiltin(specifier) || lookup.prefersPackages || !(alias.isCatchAll || isInstalled)) return false;
  lookup.isPersonal = true;
  if (lookup.layout.canonical(found.node).path === lookup.importer) return true;
  // With `preferBuiltins` unset, the project's own file wins, and so does a key that names the built-in.
  const hasChosen = !settings.warnOnShadowedPackage;
  return (hasChosen || (alias.isCatchAll && isInstalled)) && settings.preferBuiltin(specifier);
}

/** A path into node_modules is an import of that package, to the options that speak of packages. */
function accept(
  lookup: Lookup,
  hit: Hit | undefined,
  specifier: string,
  base: Node,
  resolve: Resolve
): Result | undefined {
  if (hit === undefined) return undefined;
  const { found, written } = hit;
  const bare = written.path.includes('node_modules')
    ? specifierOfInstalled(lookup, found, written)
    : undefined;
  if (givesWay(lookup, hit, specifier, base, bare !== undefined)) return undefined;
  if (bare !== undefined && !lookup.isEntry) {
    if (isDeclaredExternal(lookup, bare)) return leaveExternal(lookup, bare, () => found);
    const { resolveOnly } = lookup.settings;
    if (resolveOnly && !resolveOnly(packageNameOf(bare))) return external(bare, 'resolveOnly');
  }
  const result = mapFile(lookup, found, resolve);
  if (result.kind === 'found') result.aliasOf = bare ?? lookup.layout.canonical(result.node).path;
  return result;
}

export function resolveThroughProjects(
  lookup: Lookup,
  governance: Governance,
  specifier: string,
  base: Node,
  resolve: Resolve
): Result {
  // A workspace package is often both a dependency and an alias of its sources.
  if (lookup.settings.externals && !isPath(specifier) && isDeclaredExternal(lookup, specifier))
    return resolve(lookup, specifier, base);
  const { projects, lastResort } = governance;
  const aliased = accept(
    lookup,
    loadFirst(lookup, projects, specifier, base, false),
    specifier,
    base,
    resolve
  );
  if (aliased !== undefined) return aliased;
  const usual = resolve(lookup, specifier, base);
  if (usual.kind !== 'unresolved' && usual.kind !== 'external') return usual;

  // TypeScript never adds ".json", so a file found that way comes last.
  const all = [...projects, ...lastResort];
  const isInstalled =
    usual.kind === 'external' &&
    lookup.layout
      .searchPathOf(base)
      .some((folder) => lookup.layout.manifestAt(lookup.fs.join(folder, packageNameOf(specifier))));
  const hit = isInstalled
    ? undefined
    : (loadFirst(lookup, lastResort, specifier, base, false) ??
      loadFirst(lookup, all, specifier, base, true));
  const late = accept(lookup, hit, specifier, base, resolve);
  if (late !== undefined || usual.kind === 'external') return late ?? usual;
  if (usual.cause.reason !== 'no-package' && specifier[0] !== '#') return usual;
  for (const project of all) {
    const alias = aliasFor(lookup, project, specifier, base);
    if (alias?.pattern === undefined || alias.isCatchAll) continue;
    const files = alias.candidates.map((candidate) =>
      lookup.fs.resolve(lookup.fs.nodeAt(alias.folder), candidate)
    );
    return unresolved(NOT_FOUND, {
      reason: 'no-alias',
      config: project.path,
      pattern: alias.pattern,
      targets: alias.targets,
      files
    });
  }
  return usual;
}
