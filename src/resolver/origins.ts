import path from 'node:path';
import { DECLARATION_FILE, IS_WINDOWS, TYPESCRIPT_FILE } from '../fs/paths.js';
import type { Projects } from '../tsconfig/projects.js';
import type { Origin } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import type { Layout } from './layout.js';

/** On Windows too, a path that ends in a slash is a folder. */
function folderOf(file: string): string {
  const slash = IS_WINDOWS ? (/[/\\]$/.test(file) ? file.length - 1 : -1) : file.lastIndexOf('/');
  return slash > 0 ? file.slice(0, slash) : path.dirname(file);
}

export function findOrigin(
  layout: Layout,
  importer: string | undefined,
  projects: Projects | undefined
): Origin {
  const { fs, settings } = layout;
  const file = importer === undefined ? '' : layout.fileOf(importer);
  const folder = importer === undefined ? settings.rootDir : folderOf(file);
  const directory = layout.canonicalAt(folder);
  const tsconfigScope = directory.isInModules
    ? undefined
    : projects?.scopeOf(fs, directory, file.slice(folder.length).replace(/^[/\\]/, '') || undefined);
  const scope = importer !== undefined && settings.hasBrowserMaps ? layout.scopeOf(directory) : null;
  return {
    directory,
    hasImporter: importer !== undefined,
    // In a project, TypeScript lets a JavaScript importer write "./a.js" for a.ts too.
    isTypeScript:
      tsconfigScope !== undefined ||
      TYPESCRIPT_FILE.test(file) ||
      (importer !== file && TYPESCRIPT_FILE.test(importer ?? '')),
    isDeclaration: tsconfigScope !== undefined && DECLARATION_FILE.test(file),
    tsconfigScope,
    browserMap: scope?.browserMap
  };
}

/** The importers of a folder mostly have equal origins, and then share one object. */
export function shareOrigin(latest: Map<PathNode, Origin>, origin: Origin): Origin {
  const other = latest.get(origin.directory);
  if (other && (Object.keys(origin) as (keyof Origin)[]).every((key) => origin[key] === other[key]))
    return other;
  latest.set(origin.directory, origin);
  return origin;
}
