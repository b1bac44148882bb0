// `paths`, `baseUrl` and `rootDirs`. They have the first word on a specifier, as in TypeScript.
import { candidatesFor } from './locate-package.js';
import type { Alias, Project } from '../tsconfig/project.js';
import type { TsconfigScope } from '../tsconfig/projects.js';
import { resolveExternalFile } from './externals.js';
import { installedImportOf } from './installed-import.js';
import { replaceFile, type Resolve } from './browser-field.js';
import { loadPath } from './load-directory.js';
import { DECLARATION_FILE } from '../fs/paths.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { external, type FoundFile, NOT_FOUND, type StepOutcome, unresolved } from './outcome.js';
import { isBuiltin, isPath, isRelative, namesDirectory, packageNameOf } from './specifier.js';

interface Hit {
  alias: Alias;
  found: FoundFile;
  /** The candidate that led to the file. */
  written: PathNode;
}

function aliasFor(context: Context, project: Project, specifier: string, base: PathNode): Alias | undefined {
  const alias = isRelative(specifier) ? undefined : project.aliasFor(specifier, isPath(specifier));
  if (alias !== undefined || project.rootDirs.length === 0 || !isPath(specifier)) return alias;
  return project.acrossRootDirs(context.fs.resolve(base, specifier).path, namesDirectory(specifier));
}

/** Each candidate is tried with TypeScript's extensions before the next is. */
function loadAlias(context: Context, alias: Alias): Hit | undefined {
  const { fs, trace } = context;
  const { pattern, folder, candidates } = alias;
  if (pattern !== undefined)
    trace?.push({ step: 'key', field: 'paths', key: pattern, conditions: [], target: candidates.join(', ') });
  for (const candidate of candidates) {
    const written = fs.resolve(fs.nodeAt(folder), candidate);
    const found = loadPath(context, written, namesDirectory(candidate));
    if (found !== undefined && !DECLARATION_FILE.test(found.node.name)) return { alias, found, written };
  }
  return undefined;
}

/** For an importer that is a declaration file. tsc leaves "@/a" in dist/index.d.ts, where it now means dist/a.d.ts. */
function loadDeclaration(context: Context, project: Project, alias: Alias): Hit | undefined {
  const { fs, origin } = context;
  const asTypes: Context = {
    ...context,
    extensions: ['.d.ts', '.d.mts', '.d.cts'],
    mainFields: ['types', 'typings']
  };
  for (const candidate of alias.candidates) {
    const written = fs.resolve(fs.nodeAt(alias.folder), candidate);
    const file = written.path.replace(/(?<!\.d)\.([cm]?)[jt]sx?$/, '.d.$1ts');
    for (const place of [...project.outputsOf(file, origin.directory.path), file]) {
      const found = loadPath(asTypes, fs.nodeAt(place), namesDirectory(candidate));
      if (found !== undefined && DECLARATION_FILE.test(found.node.name)) return { alias, found, written };
    }
  }
  return undefined;
}

function loadFirst(
  context: Context,
  projects: readonly Project[],
  specifier: string,
  base: PathNode,
  addsJson: boolean
): Hit | undefined {
  for (const project of projects) {
    if (!addsJson) context.trace?.push({ step: 'tsconfig', path: project.path });
    const alias = aliasFor(context, project, specifier, base);
    if (alias === undefined) continue;
    const declaration = context.origin.isDeclaration ? loadDeclaration(context, project, alias) : undefined;
    const hit = declaration ?? loadAlias({ ...context, substitutes: 'all', addsJson }, alias);
    if (hit !== undefined) return hit;
  }
  return undefined;
}

/** Whether the usual search is plainly what was meant, although the config has led to a file. */
function givesWay(
  context: Context,
  { alias, found }: Hit,
  specifier: string,
  base: PathNode,
  isInstalled: boolean
): boolean {
  const { settings } = context;
  if (context.isEntry)
    return alias.isCatchAll && loadPath(context, context.fs.resolve(base, specifier), false) !== undefined;
  if (!isBuiltin(specifier) || context.prefersPackages || !(alias.isCatchAll || isInstalled)) return false;
  // src/path.ts that imports "path" means the built-in.
  if (context.layout.canonical(found.node).path === context.importer) return true;
  // With `preferBuiltins` unset, the project's own file wins, and so does a key that names the built-in.
  const hasChosen = !settings.warnOnShadowedPackage;
  return (hasChosen || (alias.isCatchAll && isInstalled)) && settings.preferBuiltin(specifier);
}

/** A path into node_modules is an import of that package, to the options that speak of packages. */
function accept(
  context: Context,
  hit: Hit | undefined,
  specifier: string,
  base: PathNode,
  resolve: Resolve
): StepOutcome | undefined {
  if (hit === undefined) return undefined;
  const { found, written } = hit;
  const bare = written.path.includes('node_modules')
    ? installedImportOf(context, found, written)?.specifier
    : undefined;
  if (givesWay(context, hit, specifier, base, bare !== undefined)) return undefined;
  if (bare !== undefined && !context.isEntry) {
    const leftOut = resolveExternalFile(context, found, written);
    if (leftOut !== undefined) return leftOut;
    const { resolveOnly } = context.settings;
    if (resolveOnly && !resolveOnly(packageNameOf(bare))) return external(bare, 'resolveOnly');
  }
  const result = replaceFile(context, found, resolve);
  if (result.kind === 'found') result.aliasOf = bare ?? context.layout.canonical(result.node).path;
  return result;
}

export function resolveThroughProjects(
  context: Context,
  tsconfigScope: TsconfigScope,
  specifier: string,
  base: PathNode,
  resolve: Resolve
): StepOutcome {
  const { projects, lastResort } = tsconfigScope;
  const first = loadFirst(context, projects, specifier, base, false);
  const aliased = accept(context, first, specifier, base, resolve);
  if (aliased !== undefined) return aliased;
  const usual = resolve(context, specifier, base);
  if (usual.kind !== 'unresolved' && usual.kind !== 'external') return usual;

  // TypeScript never adds ".json", so a file found that way comes last.
  const all = [...projects, ...lastResort];
  const isInstalled =
    usual.kind === 'external' &&
    candidatesFor(context, packageNameOf(specifier), base).roots.some((root) =>
      context.layout.manifestAt(root)
    );
  const hit = isInstalled
    ? undefined
    : (loadFirst(context, lastResort, specifier, base, false) ??
      loadFirst(context, all, specifier, base, true));
  const late = accept(context, hit, specifier, base, resolve);
  if (late !== undefined || usual.kind === 'external') return late ?? usual;
  if (usual.cause.reason !== 'no-package' && specifier[0] !== '#') return usual;
  for (const project of all) {
    const alias = aliasFor(context, project, specifier, base);
    if (alias?.pattern === undefined || alias.isCatchAll) continue;
    const { candidates, folder, pattern, targets } = alias;
    const files = candidates.map((candidate) => context.fs.resolve(context.fs.nodeAt(folder), candidate));
    return unresolved(NOT_FOUND, { reason: 'no-alias', config: project.path, pattern, targets, files });
  }
  return usual;
}
