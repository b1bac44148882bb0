import path from 'node:path';
import { isInside, toSlashes, TYPESCRIPT_FILE } from '../fs/paths.js';
import { isStringList } from '../options/check.js';
import { isJsonObject } from '../package/json.js';
import { compileFileSpecs } from './file-specs.js';
import type { Config } from './read-config.js';

/** The paths that a config offers for a specifier. */
export interface Alias {
  /** The key of `paths`, if one matched. */
  pattern?: string;
  /** That key's targets. */
  targets: readonly string[];
  /** Whether it would have matched any bare specifier: `baseUrl`, or the key "*". */
  isCatchAll: boolean;
  folder: string;
  /** Absolute, or relative to `folder`. */
  candidates: readonly string[];
}

interface Pattern {
  pattern: string;
  prefix: string;
  suffix: string;
}

const CONFIG_DIR = '${configDir}';
const JAVASCRIPT_FILE = /\.(?:[cm]?js|jsx)$/;

/** What one tsconfig says about resolution. */
export class Project {
  readonly path: string;
  readonly customConditions: readonly string[];
  readonly moduleSuffixes: readonly string[];
  /** The files or folders that `references` names. */
  readonly references: readonly string[];
  readonly rootDirs: readonly string[];
  readonly isUnreadable: boolean;
  problem: string | undefined;
  /** The key in `paths` that the problem is about. */
  pathsKey: string | undefined = undefined;
  private readonly folder: string;
  private readonly baseUrl: string | undefined;
  private readonly pathsBase: string;
  private readonly paths: Map<string, readonly string[]> = new Map();
  /** Longest prefix first. */
  private readonly patterns: Pattern[] = [];
  private readonly files: ReadonlySet<string>;
  private readonly include: RegExp | undefined;
  private readonly exclude: RegExp | undefined;
  private readonly allowsJs: boolean;
  private readonly outDirs: readonly string[];

  constructor(
    file: string,
    private readonly config: Config
  ) {
    const { fields, references } = config;
    const has = (name: string): boolean => (fields.get(name)?.value ?? undefined) !== undefined;
    this.path = file;
    this.folder = path.dirname(file);
    this.problem = config.problem;
    this.isUnreadable = config.isUnreadable;
    this.customConditions = this.strings('customConditions', this.option('customConditions'));
    this.moduleSuffixes = this.strings('moduleSuffixes', this.option('moduleSuffixes'));
    this.rootDirs = this.pathsIn('compilerOptions.rootDirs');
    const referenced = Array.isArray(references)
      ? references.map((item: { path?: unknown } | null) => item?.path)
      : references;
    this.references = this.strings('references', referenced).map((reference) =>
      this.absolute(reference, this.folder)
    );
    this.baseUrl = this.pathOption('baseUrl');
    this.pathsBase = this.baseUrl ?? fields.get('compilerOptions.paths')?.folder ?? this.folder;
    this.readPaths(this.option('paths') ?? {});

    this.outDirs = ['outDir', 'declarationDir'].flatMap((name) => this.pathOption(name) ?? []);
    this.allowsJs = Boolean(
      this.option('allowJs') ?? (this.option('checkJs') || path.basename(file) === 'jsconfig.json')
    );
    this.files = new Set(this.pathsIn('files'));
    const include =
      has('include') || has('files') ? this.pathsIn('include') : [path.join(this.folder, '**', '*')];
    this.include = compileFileSpecs(include.map(toSlashes), 'include');
    this.exclude = compileFileSpecs(
      (has('exclude') ? this.pathsIn('exclude') : this.outDirs).map(toSlashes),
      'exclude'
    );
  }

  /** Whether it has anything to say about an import. A solution config mostly has not. */
  get hasRules(): boolean {
    const lists = [this.rootDirs, this.customConditions, this.moduleSuffixes, this.outDirs];
    return this.baseUrl !== undefined || this.paths.size > 0 || lists.some((list) => list.length > 0);
  }

  includes(file: string): boolean {
    if (this.files.size > 0 && this.files.has(file)) return true;
    if (
      this.include === undefined ||
      !(TYPESCRIPT_FILE.test(file) || (this.allowsJs && JAVASCRIPT_FILE.test(file)))
    )
      return false;
    const slashed = toSlashes(file);
    return this.include.test(slashed) && !this.exclude?.test(slashed);
  }

  aliasFor(specifier: string, isAbsolute: boolean): Alias | undefined {
    const exact = specifier.includes('*') ? undefined : this.paths.get(specifier);
    const folder = this.pathsBase;
    if (exact) return { pattern: specifier, targets: exact, isCatchAll: false, folder, candidates: exact };
    for (const { pattern, prefix, suffix } of this.patterns) {
      if (
        specifier.length < prefix.length + suffix.length ||
        !specifier.startsWith(prefix) ||
        !specifier.endsWith(suffix)
      )
        continue;
      const star = specifier.slice(prefix.length, specifier.length - suffix.length);
      const targets = this.paths.get(pattern) ?? [];
      const candidates = targets.map((target) => target.replace('*', () => star));
      return { pattern, targets, isCatchAll: pattern === '*', folder, candidates };
    }
    if (this.baseUrl === undefined || isAbsolute) return undefined;
    return { targets: [], isCatchAll: true, folder: this.baseUrl, candidates: [specifier] };
  }

  /** The path itself, then its place under each other root. */
  acrossRootDirs(file: string, isFolder: boolean): Alias | undefined {
    const [home] = this.rootDirs
      .filter((root) => file !== root && isInside(file, root))
      .sort((a, b) => b.length - a.length);
    if (home === undefined) return undefined;
    const others = this.rootDirs
      .filter((root) => root !== home)
      .map((root) => path.join(root, file.slice(home.length)));
    const candidates = [file, ...others].map((candidate) => (isFolder ? `${candidate}/` : candidate));
    return { targets: [], isCatchAll: false, folder: this.folder, candidates };
  }

  /** Where the source of a file in `outDir` would be, under the built file's name. */
  sourceOf(built: string): string | undefined {
    const outDir = this.outDirs.find((folder) => isInside(built, folder));
    return outDir && path.join(this.pathOption('rootDir') ?? this.folder, built.slice(outDir.length));
  }

  /** Where a source may have been emitted to, in the output folders that hold `folder`. */
  outputsOf(source: string, folder: string): string[] {
    const rootDir = this.pathOption('rootDir');
    // Before version 6, TypeScript starts at the folder that all sources share.
    const roots = rootDir
      ? [rootDir]
      : [this.folder, ...this.pathsIn('include').map((glob) => glob.replace(/.\*.*/, ''))];
    return this.outDirs
      .filter((outDir) => isInside(folder, outDir))
      .flatMap((outDir) =>
        roots.flatMap((root) => (isInside(source, root) ? path.join(outDir, source.slice(root.length)) : []))
      );
  }

  private option(name: string): unknown {
    return this.config.fields.get(`compilerOptions.${name}`)?.value ?? undefined;
  }

  private expand(written: string): string {
    const slashed = written.replaceAll('\\', '/');
    return slashed.startsWith(CONFIG_DIR)
      ? path.join(this.folder, slashed.slice(CONFIG_DIR.length))
      : slashed;
  }

  private absolute(written: string, folder: string): string {
    return path.resolve(folder, this.expand(written));
  }

  private pathOption(name: string): string | undefined {
    const { value, folder = '' } = this.config.fields.get(`compilerOptions.${name}`) ?? {};
    return typeof value === 'string' ? this.absolute(value, folder) : undefined;
  }

  private pathsIn(name: string): string[] {
    const { value, folder = '' } = this.config.fields.get(name) ?? {};
    return this.strings(name, value).map((item) => this.absolute(item, folder));
  }

  private readPaths(paths: unknown): void {
    if (!isJsonObject(paths)) return this.complain('has a "paths" that is not an object');
    for (const [pattern, targets] of Object.entries(paths)) {
      const [prefix = '', suffix, ...extra] = pattern.split('*');
      if (extra.length > 0) return this.complain(`has more than one "*" in the "paths" key "${pattern}"`);
      if (this.problem === undefined && !isStringList(targets)) this.pathsKey = pattern;
      this.paths.set(
        pattern,
        this.strings(`paths["${pattern}"]`, targets).map((target) => this.expand(target))
      );
      if (suffix !== undefined) this.patterns.push({ pattern, prefix, suffix });
    }
    this.patterns.sort((a, b) => b.prefix.length - a.prefix.length);
  }

  private strings(name: string, value: unknown): readonly string[] {
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    if (value !== undefined && value !== null)
      this.complain(
        `has a ${name} that is not a list of strings${typeof value === 'string' ? `, as ${JSON.stringify([value])} would be` : ''}`
      );
    return [];
  }

  private complain(cause: string): void {
    this.problem ??= `${this.path} ${cause}`;
  }
}
