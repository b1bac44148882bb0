import path from 'node:path';
import { createFilesMatcher, type FileMatcher, type TsConfigJsonResolved } from 'get-tsconfig';
import { isInside } from '../fs/paths.js';
import { isJsonObject } from '../package/manifest.js';
import { invalidConfig } from './read-config.js';

interface Pattern {
  pattern: string;
  prefix: string;
  suffix: string;
}

/** The folder of the config that declared `paths`, which get-tsconfig keeps under a symbol. */
function declaringFolder(options: object): string | undefined {
  const key = Object.getOwnPropertySymbols(options).find(
    ({ description }) => description === 'implicitBaseUrl'
  );
  return key && (options as Record<symbol, string>)[key];
}

/** What one tsconfig says about resolution. */
export class Project {
  readonly path: string;
  readonly customConditions: readonly string[];
  readonly moduleSuffixes: readonly string[];
  /** The files or folders that `references` names. */
  readonly references: readonly string[];
  readonly baseUrl: string | undefined;
  /** The folder that the candidates of an alias are relative to. */
  readonly pathsBase: string;
  private readonly paths: Map<string, readonly string[]> = new Map();
  /** Longest prefix first. */
  private readonly patterns: Pattern[] = [];
  readonly rootDirs: readonly string[];
  private readonly matcher: FileMatcher;

  constructor(file: string, config: TsConfigJsonResolved) {
    const folder = path.dirname(file);
    const options = config.compilerOptions ?? {};
    this.path = file;
    this.customConditions = this.strings('customConditions', options.customConditions);
    this.moduleSuffixes = this.strings('moduleSuffixes', options.moduleSuffixes);
    this.rootDirs = this.strings('rootDirs', options.rootDirs).map((root) => path.resolve(folder, root));
    const references = Array.isArray(config.references)
      ? config.references.map((item) => item?.path)
      : config.references;
    this.references = this.strings('references', references).map((reference) =>
      path.resolve(folder, reference)
    );
    this.baseUrl = typeof options.baseUrl === 'string' ? path.resolve(folder, options.baseUrl) : undefined;
    this.pathsBase = this.baseUrl ?? declaringFolder(options) ?? folder;
    this.readPaths(options.paths ?? {});

    for (const list of ['files', 'include', 'exclude'] as const) this.strings(list, config[list]);
    const compilerOptions = path.basename(file) === 'jsconfig.json' ? { allowJs: true, ...options } : options;
    this.matcher = createFilesMatcher(
      { path: file, config: { ...config, compilerOptions } },
      process.platform === 'linux'
    );
  }

  includes(file: string): boolean {
    return this.matcher(file) !== undefined;
  }

  aliasFor(specifier: string): { pattern: string; candidates: string[] } | undefined {
    const fits = ({ prefix, suffix }: Pattern): boolean =>
      specifier.length >= prefix.length + suffix.length &&
      specifier.startsWith(prefix) &&
      specifier.endsWith(suffix);
    const isExact = this.paths.has(specifier) && !specifier.includes('*');
    const match = isExact ? { pattern: specifier, prefix: specifier, suffix: '' } : this.patterns.find(fits);
    if (match === undefined) return undefined;
    const star = specifier.slice(match.prefix.length, specifier.length - match.suffix.length);
    const candidates = (this.paths.get(match.pattern) ?? []).map((target) =>
      isExact ? target : target.replace('*', () => star)
    );
    return { pattern: match.pattern, candidates };
  }

  /** The path itself, then its place under each other root. Empty if it is under none. */
  acrossRootDirs(file: string): string[] {
    const [home] = this.rootDirs
      .filter((root) => file !== root && isInside(file, root))
      .sort((a, b) => b.length - a.length);
    if (home === undefined) return [];
    return [
      file,
      ...this.rootDirs.filter((root) => root !== home).map((root) => path.join(root, file.slice(home.length)))
    ];
  }

  private readPaths(paths: unknown): void {
    if (!isJsonObject(paths)) throw invalidConfig(this.path, 'has a "paths" that is not an object');
    for (const [pattern, targets] of Object.entries(paths)) {
      this.paths.set(
        pattern,
        this.strings(`paths["${pattern}"]`, targets).map((target) => target.replaceAll('\\', '/'))
      );
      const [prefix = '', suffix, ...extra] = pattern.split('*');
      if (extra.length > 0)
        throw invalidConfig(this.path, `has more than one "*" in the "paths" key "${pattern}"`);
      if (suffix !== undefined) this.patterns.push({ pattern, prefix, suffix });
    }
    this.patterns.sort((a, b) => b.prefix.length - a.prefix.length);
  }

  private strings(name: string, value: unknown): readonly string[] {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    throw invalidConfig(this.path, `has a ${name} that is not a list of the right kind`);
  }
}
