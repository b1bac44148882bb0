import path from 'node:path';
import { IS_WINDOWS } from '../../fs/paths.js';
import type { BrowserMap } from '../../package/manifest.js';
import type * as tsconfig from '../../tsconfig/projects.js';
import type { Layout } from './layout.js';
import { createProjects } from '../features/tsconfig-extends.js';
import { hasPlainPaths } from '../algorithm/load-plain-file.js';
import type { Origin } from '../context.js';
import { Memos } from './memos.js';
import type { Node } from '../outcome.js';

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;
const NOT_PLAIN_SCRIPT = /[?#]|tsx?$/;
const DOT = 46;
const SLASH = 47;

/** An origin with the answers that hold for it. */
export interface KnownOrigin extends Origin {
  family: Family;
  /** Whether `loadPlainFile` may answer for it. */
  hasPlainPaths: boolean;
  own: Memos;
  /** For "../x", which means the same in all sibling folders. */
  upward: Memos | undefined;
  /** For packages, which are the same wherever the manifest and the module directories are. */
  packages: Memos | undefined;
}

/** Origins that differ only in their folder. */
interface Family {
  isTypeScript: boolean;
  tsconfigScope: tsconfig.TsconfigScope | undefined;
  byFolder: Map<string, KnownOrigin>;
  byParent: Map<Node | undefined, Memos>;
  bySearchPath: Map<readonly Node[], Map<unknown, Memos>>;
}

function createFamily(isTypeScript: boolean, tsconfigScope?: tsconfig.TsconfigScope): Family {
  return {
    isTypeScript,
    tsconfigScope,
    byFolder: new Map(),
    byParent: new Map(),
    bySearchPath: new Map()
  };
}

function memosAt<Key>(table: Map<Key, Memos>, key: Key): Memos {
  let memos = table.get(key);
  if (memos === undefined) table.set(key, (memos = new Memos()));
  return memos;
}

function folderOf(file: string): string {
  if (IS_WINDOWS && /[/\\]$/.test(file)) return file.slice(0, -1);
  const slash = IS_WINDOWS ? -1 : file.lastIndexOf('/');
  return slash > 0 ? file.slice(0, slash) : path.dirname(file);
}

/** Groups the importers that get the same answers, so that each answer is worked out once. */
export class Origins {
  private readonly byImporter: Map<string | undefined, KnownOrigin> = new Map();
  private readonly javaScript: Family = createFamily(false);
  private readonly typeScript: Family = createFamily(true);
  private readonly byTsconfigScope: Map<tsconfig.TsconfigScope, Family> = new Map();
  private projects: tsconfig.Projects | undefined = undefined;
  private lastImporter: string | undefined = undefined;
  private lastOrigin: KnownOrigin | undefined = undefined;
  private readonly layout: Layout;

  private readonly mapsByFile: Map<string, string> | undefined;

  constructor(layout: Layout) {
    this.layout = layout;
    this.mapsByFile = layout.observer.mapsByFile;
  }

  of(importer: string | undefined): KnownOrigin {
    // A module's imports come in a run, and comparing a path is cheaper than hashing it.
    if (this.lastOrigin !== undefined && importer === this.lastImporter) return this.lastOrigin;
    let origin = this.byImporter.get(importer);
    if (origin === undefined) this.byImporter.set(importer, (origin = this.find(importer)));
    this.lastImporter = importer;
    return (this.lastOrigin = origin);
  }

  /** As `of`, but it goes over the paths that the origin rests on again. */
  afresh(importer: string | undefined): KnownOrigin {
    const origin = this.find(importer);
    this.layout.scopeOf(origin.directory);
    return origin;
  }

  /** The widest table that may hold this origin's answer for the specifier. */
  memosFor(origin: KnownOrigin, specifier: string): Memos {
    if (!origin.hasImporter) return origin.own;
    if (specifier.charCodeAt(0) !== DOT) return (origin.packages ??= this.packageMemos(origin));
    if (specifier.charCodeAt(1) !== DOT || specifier.charCodeAt(2) !== SLASH) return origin.own;
    return (origin.upward ??= this.upwardMemos(origin));
  }

  /** The file behind an id, which may have a query or a fragment. */
  fileOf(id: string): string {
    if (!id.includes('?') && !id.includes('#')) return id;
    const { fs } = this.layout;
    const withoutQuery = id.replace(/\?.*/s, '');
    const readings = [id, withoutQuery, id.replace(/[?#].*/s, ''), withoutQuery.replace(/#[^/\\#]*$/, '')];
    return readings.find((file) => fs.kindOf(fs.nodeAt(file)) === 'file') ?? withoutQuery;
  }

  private upwardMemos({ directory, family, own }: KnownOrigin): Memos {
    // A folder with a manifest may have another browser map than its siblings.
    const isAlone = this.layout.settings.hasBrowserMaps && this.layout.manifestAt(directory) !== null;
    return isAlone ? own : memosAt(family.byParent, directory.parent);
  }

  private packageMemos({ directory, family }: KnownOrigin): Memos {
    const searchPath = this.layout.searchPathOf(directory);
    let byScope = family.bySearchPath.get(searchPath);
    if (byScope === undefined) family.bySearchPath.set(searchPath, (byScope = new Map<unknown, Memos>()));
    // Yarn tells packages apart by folder, whether or not they have a manifest.
    return memosAt(byScope, this.layout.scopeOf(directory) ?? directory);
  }

  private find(importer: string | undefined): KnownOrigin {
    const { rootDir, tsconfig: usesTsconfig } = this.layout.settings;
    if (!importer) {
      const family = usesTsconfig ? this.familyByConfig(rootDir, '') : undefined;
      return this.create(rootDir, false, family ?? this.javaScript);
    }
    let file = importer;
    let family = this.javaScript;
    if (NOT_PLAIN_SCRIPT.test(importer)) {
      file = this.fileOf(importer);
      if (TYPESCRIPT_FILE.test(file) || TYPESCRIPT_FILE.test(importer)) family = this.typeScript;
    }
    const folder = folderOf(file);
    if (usesTsconfig)
      family = this.familyByConfig(folder, file.slice(folder.length).replace(/^[/\\]/, '')) ?? family;
    let origin = family.byFolder.get(folder);
    if (origin === undefined) family.byFolder.set(folder, (origin = this.create(folder, true, family)));
    return origin.packageMap === undefined && !this.mapsByFile?.size
      ? origin
      : this.withInheritedMap(origin, importer);
  }

  /** Most importers carry the map of the nearest manifest. Any other gets an origin to itself. */
  private withInheritedMap(origin: KnownOrigin, importer: string): KnownOrigin {
    if (this.mapsByFile === undefined) return origin;
    const folder = this.mapsByFile.get(importer);
    if (folder === origin.inheritedMap?.manifest.directory.path) return origin;
    const own = new Memos();
    return {
      ...origin,
      inheritedMap: this.mapAt(folder),
      hasPlainPaths: false,
      own,
      upward: own,
      packages: own
    };
  }

  private mapAt(folder: string | undefined): BrowserMap | undefined {
    const { layout } = this;
    return folder === undefined
      ? undefined
      : layout.browserMapOf(layout.manifestAt(layout.fs.nodeAt(folder)));
  }

  /** `name` is empty where the folder itself is the importer. */
  private familyByConfig(folder: string, name: string): Family | undefined {
    const directory = this.layout.canonicalAt(folder);
    if (directory.isInModules) return undefined;
    const tsconfigScope = (this.projects ??= createProjects(this.layout)).scopeOf(
      directory,
      name || undefined
    );
    let family = this.byTsconfigScope.get(tsconfigScope);
    // TypeScript lets JavaScript importers write "./a.js" for a.ts too.
    if (family === undefined)
      this.byTsconfigScope.set(tsconfigScope, (family = createFamily(true, tsconfigScope)));
    return family;
  }

  private create(folder: string, hasImporter: boolean, family: Family): KnownOrigin {
    const { layout } = this;
    const directory = layout.canonicalAt(folder);
    const scope = hasImporter && layout.settings.hasBrowserMaps ? layout.scopeOf(directory) : null;
    return {
      directory,
      hasImporter,
      isTypeScript: family.isTypeScript,
      tsconfigScope: family.tsconfigScope,
      inheritedMap: layout.browserMapOf(scope),
      packageMap: layout.packageMapOf(scope),
      family,
      hasPlainPaths: hasImporter && hasPlainPaths(layout, family.tsconfigScope),
      own: new Memos(),
      upward: undefined,
      packages: undefined
    };
  }
}
