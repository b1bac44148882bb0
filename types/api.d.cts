import type { Plugin } from 'rollup';

export interface ExternalsOptions {
  /**
   * The fields of package.json whose packages are left out.
   * @default ['dependencies', 'peerDependencies', 'optionalDependencies']
   */
  from?: readonly string[];
  /** More to leave out: packages, the project's own name, and `#` imports such as `'#internal/*'`. */
  include?: ReadonlyArray<string | RegExp>;
  /** Packages to bundle all the same. This wins over `from` and `include`. */
  exclude?: ReadonlyArray<string | RegExp>;
  /**
   * How an import is written: as it is, with the extension or index file that Node's ES loader needs, or as a path.
   * @default 'as-written'
   */
  emit?: 'as-written' | 'complete' | 'absolute';
}

/** Rules for one package. The first three replace the options of the same names. */
export interface PackageOverride {
  exportConditions?: readonly string[];
  mainFields?: readonly string[];
  browser?: boolean;
  /** Resolve it this way for every importer. */
  as?: 'import' | 'require';
  /** Accept more than one copy of it. */
  duplicates?: 'ignore';
  /** Accept that it is bundled, although it looks for files beside its own code. */
  ownFolder?: 'ignore';
  /** Turns `lazyBarrels` on or off for its modules alone. */
  lazyBarrels?: boolean;
  /** Laid over its package.json. Lists and the target of a subpath are replaced whole, and `null` removes a field. */
  manifest?: Readonly<Record<string, unknown>>;
}

export interface ResolverStats {
  size: number | bigint;
  mtimeMs: number | bigint;
  ctimeMs: number | bigint;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

/** The part of Node's `fs` that the resolver calls. A missing path may also throw an error with the code ENOENT. */
export interface ResolverFileSystem {
  lstatSync(path: string, options: { throwIfNoEntry: false }): ResolverStats | undefined;
  statSync(path: string, options: { throwIfNoEntry: false }): ResolverStats | undefined;
  readFileSync(path: string, encoding: 'utf8' | 'latin1'): string | Uint8Array;
  /** Gives entries with `name`, `isFile()` and `isDirectory()`. */
  readdirSync(path: string, options: { withFileTypes: true }): readonly unknown[];
  readlinkSync(path: string): string | Uint8Array;
}

/** The options that decide which file an import means. */
export interface ResolutionOptions {
  /**
   * Where the bundle runs. `'node'` adds the `node` condition and prefers built-ins. `'browser'` turns `browser` on
   * and prefers packages. Options that are set outright win over it.
   */
  platform?: 'browser' | 'node';
  /**
   * Conditions to match in `exports` and `imports`, beside `default`, `module`, `import` or `require`,
   * and `development` or `production`. Use `['node']` to get the files that Node would load.
   */
  exportConditions?: string[];
  /**
   * Follow the `browser` field and the `browser` condition.
   * @default false
   */
  browser?: boolean;
  /**
   * Names of the folders that hold packages, searched at every level above the importer.
   * @default ['node_modules']
   */
  moduleDirectories?: string[];
  /** More folders that hold packages, searched last. */
  modulePaths?: string[];
  /**
   * A Node package map, which then says where packages are in place of node_modules. A path from `rootDir`,
   * or a `file:` URL.
   * @experimental
   */
  packageMap?: string | { readonly href: string; readonly protocol: string };
  /** Packages that are always looked up from `rootDir`, so that one copy serves every importer. */
  dedupe?: string[] | ((importee: string) => boolean);
  /**
   * Extensions to try, in order, on an import that names no file.
   * @default ['.mjs', '.js', '.json', '.node']
   */
  extensions?: readonly string[];
  /** Ignore files outside this folder. */
  jail?: string;
  /**
   * The package.json fields that name an entry, best first.
   * @default ['module', 'main']
   */
  mainFields?: readonly string[];
  /**
   * Ignore files that are not ES modules.
   * @default false
   */
  modulesOnly?: boolean;
  /**
   * Whether a Node built-in wins over an installed package of the same name.
   * @default true
   */
  preferBuiltins?: boolean | ((module: string) => boolean);
  /** The packages to resolve. All others are external. */
  resolveOnly?: ReadonlyArray<string | RegExp> | null | ((module: string) => boolean);
  /**
   * Where entries and `dedupe` packages are looked up.
   * @default process.cwd()
   */
  rootDir?: string;
  /**
   * Disregard `sideEffects` in the package.json of `rootDir`.
   * @default false
   */
  ignoreSideEffectsForRoot?: boolean;
  /**
   * Accept `exports` keys that end in a slash, which Node no longer does.
   * @default true
   */
  allowExportsFolderMapping?: boolean;
  /**
   * Follow `paths`, `baseUrl`, `rootDirs`, `moduleSuffixes` and `customConditions`. `true` finds the
   * config of each importer; a string names one file.
   * @default false
   */
  tsconfig?: boolean | string;
  /**
   * Leave the packages that package.json depends on out of the bundle, with their subpaths.
   * @default false
   */
  externals?: boolean | ExternalsOptions;
  /** Rules for single packages, by name. */
  packages?: Readonly<Record<string, PackageOverride | undefined>>;
  /** What to import in place of a built-in, or of an import that would stay unresolved. `false` is the empty module. */
  fallback?: Readonly<Record<string, string | false | undefined>>;
  /** The file system to read in place of the disk. */
  fs?: ResolverFileSystem;
}

export interface RollupNodeResolveOptions extends ResolutionOptions {
  /** Log each step for all imports, or for those whose specifier matches. */
  trace?: boolean | string | RegExp | ReadonlyArray<string | RegExp>;
  /**
   * What to do when a package is bundled from more than one place.
   * @default 'ignore'
   */
  duplicates?: 'ignore' | 'warn' | 'error';
  /**
   * Whether imports that Rollup would leave external by accident fail the build.
   * @default 'warn'
   */
  unresolved?: 'warn' | 'error';
  /** Skip the installed modules behind a barrel that have no side effects and provide no imported name. */
  lazyBarrels?: boolean;
  /** @deprecated Use `moduleDirectories`. */
  customResolveOptions?: { moduleDirectory?: string | readonly string[] };
}

/** The options of rollup-plugin-node-resolve 5. */
export interface LegacyOptions extends RollupNodeResolveOptions {
  /** Use the `module` field. @default true */
  module?: boolean;
  /** Use the `jsnext:main` field. @default false */
  jsnext?: boolean;
  /** Use the `main` field. @default true */
  main?: boolean;
  /** The older name of `resolveOnly`. */
  only?: ReadonlyArray<string | RegExp> | null;
}

export interface PackageInfo {
  /** The manifest as it is on disk. */
  packageJson: { name?: string; version?: string; [field: string]: unknown };
  packageJsonPath: string;
  /** The folder that holds the manifest. */
  root: string;
  /** The first of `mainFields` that the manifest has, else `'main'`. */
  resolvedMainField: string;
  /** Whether the `browser` map has the value of that field as a key. */
  browserMappedMain: boolean;
  /** The path that the field names. It need not exist, and `exports` plays no part in it. */
  resolvedEntryPoint: string;
  /** @deprecated Use `resolvedEntryPoint`. Not enumerable. */
  readonly resolvedEntrypoint: string;
}

export interface NodeResolveApi {
  /** Describes the package that a file belongs to. */
  getPackageInfoForId(id: string): PackageInfo | undefined;
}

/** Optional members that can be used without a check: TypeScript adds no `undefined` to a type that holds `void`. */
type AlwaysThere<Members> = { [Name in keyof Members]: NonNullable<Members[Name]> & ReturnType<() => void> };

/**
 * Any plugin is assignable to this type, so that `[nodeResolve()]` is a list to which others can be added.
 * That makes each member optional, so `version` is typed as loosely as Rollup types `api`, to spare its users a check.
 */
export interface NodeResolvePlugin extends Plugin, AlwaysThere<Partial<NodeResolveApi>> {
  /** Repeated from `Plugin`, which has no members where Rollup is not installed, as beside Vite 8. */
  name: string;
  /** A string. */
  version?: Plugin['api'];
}

export interface ResolverOptions extends ResolutionOptions {
  /**
   * Give paths as they were reached, without following links.
   * @default false
   */
  preserveSymlinks?: boolean;
}

/** Something that is worth saying about an answer, as the plugin would log it. */
export interface ResolutionNote {
  code: string;
  message: string;
}

export type Resolution = { notes: ResolutionNote[] } & (
  | {
      kind: 'file';
      path: string;
      /** The query and the fragment of the specifier. */
      suffix: string;
      /** Null when the package does not say. */
      sideEffects: boolean | null;
      format: 'module' | 'commonjs' | 'json' | undefined;
    }
  | { kind: 'builtin'; id: string }
  | { kind: 'external'; id: string }
  | { kind: 'empty' }
  | { kind: 'unresolved'; code: string; message: string }
);

/** A path or a `file:` URL. The URL is spelt out for projects that have neither DOM nor Node types. */
export type Importer = string | { readonly href: string; readonly protocol: string };

export interface StandaloneResolver {
  /** Finds what an `import`, or with `isRequire` a `require()`, would load. */
  resolve(specifier: string, importer?: Importer, options?: { isRequire?: boolean }): Resolution;
  /** As `resolve`, with the steps that the `trace` option logs. */
  explain(
    specifier: string,
    importer?: Importer,
    options?: { isRequire?: boolean }
  ): Resolution & { steps: string[] };
  /** Finds an installed package, whether or not it has an entry. */
  findPackage(name: string, importer?: Importer): PackageInfo | undefined;
  /** Forgets what is known about a path and all below it, or about everything. */
  invalidate(path?: Importer): void;
}

/** Creates the resolver without a plugin around it. It is synchronous. */
export declare function createResolver(options?: ResolverOptions): StandaloneResolver;

export declare const DEFAULTS: {
  /** Upstream declares this, but has no such value. */
  readonly customResolveOptions: { moduleDirectory?: string | readonly string[] };
  readonly dedupe: [];
  readonly extensions: ['.mjs', '.js', '.json', '.node'];
  readonly resolveOnly: [];
  readonly moduleDirectories: ['node_modules'];
  readonly modulePaths: [];
  readonly ignoreSideEffectsForRoot: false;
  readonly allowExportsFolderMapping: true;
};

/** Creates the plugin that finds modules as Node and bundlers do. */
export declare function nodeResolve(options?: RollupNodeResolveOptions): NodeResolvePlugin;

/** Creates the plugin from the options of rollup-plugin-node-resolve 5. */
export declare function legacyResolve(options?: LegacyOptions): NodeResolvePlugin;
