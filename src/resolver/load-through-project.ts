import type { Project } from '../tsconfig/index.js';
import { loadPath } from './load-directory.js';
import type { Lookup } from './lookup.js';
import { type Found, type Node, NOT_FOUND, unresolved, type Unresolved } from './outcome.js';
import { isPath, isRelative, namesDirectory } from './specifier.js';

const DECLARATION_FILE = /\.d\.(?:[cm]|[^.]+\.)?ts$/;

/** Each candidate gets its twins before the next is tried. */
function loadFirst(lookup: Lookup, folder: Node, candidates: readonly string[]): Found | undefined {
  const { twins, suspect } = lookup;
  lookup.twins = 'all';
  let result: Found | undefined;
  for (const candidate of candidates) {
    result = loadPath(lookup, lookup.fs.resolve(folder, candidate), namesDirectory(candidate));
    if (result !== undefined && !DECLARATION_FILE.test(result.node.name)) break;
    result = undefined;
  }
  lookup.twins = twins;
  lookup.suspect = suspect;
  return result;
}

function loadAcrossRootDirs(
  lookup: Lookup,
  project: Project,
  specifier: string,
  base: Node
): Found | undefined {
  if (project.rootDirs.length === 0) return undefined;
  const ending = namesDirectory(specifier) ? '/' : '';
  const candidates = project
    .acrossRootDirs(lookup.fs.resolve(base, specifier).path)
    .map((file) => file + ending);
  return loadFirst(lookup, base, candidates);
}

/** `paths`, `baseUrl` and `rootDirs`. A failure is only a likely cause: the usual search comes next. */
export function loadThroughProject(
  lookup: Lookup,
  project: Project,
  specifier: string,
  base: Node
): Found | Unresolved | undefined {
  const { fs } = lookup;
  lookup.trace?.push({ step: 'tsconfig', path: project.path });
  const alias = isRelative(specifier) ? undefined : project.aliasFor(specifier);
  if (alias === undefined) {
    if (isPath(specifier)) return loadAcrossRootDirs(lookup, project, specifier, base);
    return project.baseUrl === undefined
      ? undefined
      : loadFirst(lookup, fs.nodeAt(project.baseUrl), [specifier]);
  }
  const { pattern, candidates } = alias;
  lookup.trace?.push({
    step: 'key',
    field: 'paths',
    key: pattern,
    conditions: [],
    target: candidates.join(', ')
  });
  const folder = fs.nodeAt(project.pathsBase);
  const result = loadFirst(lookup, folder, candidates);
  if (result !== undefined || pattern === '*') return result;
  const files = candidates.map((candidate) => fs.resolve(folder, candidate));
  return unresolved(NOT_FOUND, { reason: 'no-alias', config: project.path, pattern, files });
}
