import path from 'node:path';
import { Cache } from '../cache/cache.js';
import { DECLARATION_FILE, IS_WINDOWS } from '../fs/paths.js';
import type { Projects } from '../tsconfig/projects.js';
import type { Origin } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import type { Layout } from './layout.js';

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

/** For each file that was found through a browser map, the folder of that map. */
export type MapsByFile = Map<string, string>;

/** On Windows too, a path that ends in a slash is a folder. */
function folderOf(file: string): string {
  const slash = IS_WINDOWS ? (/[/\\]$/.test(file) ? file.length - 1 : -1) : file.lastIndexOf('/');
  return slash > 0 ? file.slice(0, slash) : path.dirname(file);
}

/** Whether two origins differ in their folder at most. */
export function areAlike(a: Origin, b: Origin): boolean {
  return (
    a.isTypeScript === b.isTypeScript &&
    a.isDeclaration === b.isDeclaration &&
    a.tsconfigScope === b.tsconfigScope &&
    a.inheritedMap === b.inheritedMap &&
    a.hasImporter === b.hasImporter
  );
}

/** Gives one object to all importers that get the same answers. */
export class Origins {
  private readonly byImporter: Cache<string | undefined, Origin> = new Cache();
  private readonly byDirectory: Map<PathNode, Origin[]> = new Map();

  /** Without `mapsByFile`, an importer inherits the map of the nearest manifest. */
  constructor(
    private readonly projects: Projects | undefined,
    private readonly mapsByFile: MapsByFile | undefined
  ) {}

  of(layout: Layout, importer: string | undefined): Origin {
    return this.byImporter.get(layout.fs, importer, (fs) => {
      const origin = this.describe(layout.using(fs), importer || undefined);
      const known = this.byDirectory.get(origin.directory);
      const same = known?.find((other) => areAlike(other, origin));
      if (same === undefined) this.byDirectory.set(origin.directory, [...(known ?? []), origin]);
      return same ?? origin;
    });
  }

  private describe(layout: Layout, importer: string | undefined): Origin {
    const { fs, settings } = layout;
    const file = importer === undefined ? '' : layout.fileOf(importer);
    const folder = importer === undefined ? settings.rootDir : folderOf(file);
    const directory = layout.canonicalAt(folder);
    const tsconfigScope = directory.isInModules
      ? undefined
      : this.projects?.scopeOf(fs, directory, file.slice(folder.length).replace(/^[/\\]/, '') || undefined);
    const scope = importer !== undefined && settings.hasBrowserMaps ? layout.scopeOf(directory) : null;
    const mapFolder = importer === undefined ? undefined : this.mapsByFile?.get(importer);
    const mapOwner = mapFolder === undefined ? null : layout.manifestAt(fs.nodeAt(mapFolder));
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
      inheritedMap: (this.mapsByFile ? mapOwner : scope)?.browserMap,
      packageMap: scope?.packageMap
    };
  }
}
