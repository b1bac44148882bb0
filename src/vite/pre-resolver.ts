import path from 'node:path';
import { REAL_DISK } from '../fs/disk.js';
import { isFatalError } from '../fs/fatal-error.js';
import { isInside, toSlashes } from '../fs/paths.js';
import { createSettings, type Settings } from '../options/settings.js';
import { overridingOptions } from '../options/table.js';
import { fallbackKeyFor } from '../resolver/fallback.js';
import {
  external,
  type ExternalOutcome,
  type FileOutcome,
  type Outcome,
  isFatal,
  isRefusedByMap
} from '../resolver/outcome.js';
import { isBuiltin, isPath, isRelative, packageNameOf } from '../resolver/specifier.js';
import { Resolver } from '../resolver/resolver.js';
import { describe, describeFailure } from '../diagnostics/sink.js';
import type { Instance } from '../lifetimes/instance.js';
import { settingsFor } from './environment-settings.js';
import { handOver } from './hand-over.js';
import {
  isNodeLibrary,
  runsInBrowser,
  type ViteConfig,
  type ViteEnvironment,
  type ViteEnvironmentOptions
} from './types.js';

export type PreResolution =
  FileOutcome | ExternalOutcome | { kind: 'empty' } | { kind: 'refused'; message: string };

const VITE_CLIENT = /\/dist\/client\/(?:client|env)\.mjs$/;
/** Where a glob or a template stops being a path. */
const PATTERN = /[*{[]|\$\{|[?+@!]\(/;

/** Tells where our options change an answer. Everything else is left to Vite. */
export class PreResolver {
  readonly settings: Settings;
  private readonly cacheDir: string;
  /** Whether Vite would put a stub in the place of a built-in that the bundle can load. */
  readonly keepsBuiltins: boolean;
  readonly withOptions: Resolver;
  private readonly withoutOptions: Resolver;

  constructor(
    instance: Instance,
    config: ViteConfig,
    environment: ViteEnvironmentOptions,
    isBrowser: boolean
  ) {
    const { preserveSymlinks } = config.resolve;
    this.settings = { ...settingsFor(instance.settings, config, environment, isBrowser), disk: REAL_DISK };
    this.keepsBuiltins = environment.consumer === 'client' && isNodeLibrary(this.settings, config);
    this.cacheDir = path.resolve(config.cacheDir);
    const setup = { preserveSymlinks, contentCache: instance.contentCache, lifetime: 'turn' } as const;
    this.withOptions = new Resolver({
      ...setup,
      settings: this.settings,
      createSettings(options): Settings {
        const [own, resolve] = [createSettings(options), { ...environment.resolve }];
        handOver(own, resolve, isBrowser, { byUser: {}, byAnyone: {} });
        return settingsFor(own, config, { ...environment, resolve }, isBrowser);
      }
    });
    // What Vite would do by itself. It has been handed the other options.
    const { options } = instance.settings;
    const unset = Object.fromEntries(overridingOptions(options).map((name) => [name, undefined]));
    const rest = createSettings({ ...options, ...unset, dedupe: undefined, fs: undefined });
    this.withoutOptions = new Resolver({
      ...setup,
      settings: settingsFor(rest, config, environment, isBrowser)
    });
  }

  /** In a build, what is known of the disk is kept to its end. */
  setBuilding(isBuilding: boolean): void {
    for (const { view } of [this.withOptions, this.withoutOptions])
      view.forgetAll(isBuilding ? 'build' : 'turn');
  }

  /** The name under which Vite finds the same file from the root, and so can still pre-bundle it or leave it to Node. */
  nameAtRoot(specifier: string, { found }: FileOutcome): string | undefined {
    const { dedupe, fallback } = this.settings;
    if (isPath(specifier) || found.owner?.preferences) return undefined;
    const key = fallbackKeyFor(fallback, specifier);
    const target = key === undefined ? undefined : fallback?.get(key);
    // Vite takes a built-in's name for the built-in, unless it ends in a slash.
    if (target && !isPath(target) && isBuiltin(specifier)) return isBuiltin(target) ? `${target}/` : target;
    return dedupe?.(specifier, packageNameOf(specifier)) ? specifier : undefined;
  }

  resolve(specifier: string, importer: string, isRequire: boolean): PreResolution | undefined {
    if (specifier.includes('\0')) return undefined;
    if (importer.includes('\0'))
      return this.keepsBuiltins && specifier.startsWith('node:')
        ? external(specifier, 'externals')
        : undefined;
    const resolver = this.withOptions;
    const request = { specifier, importer, isRequire, isEntry: false };
    const outcome = resolver.resolve(request);
    const withoutOptions = (): Outcome => this.withoutOptions.resolve(request);
    switch (outcome.kind) {
      case 'unresolved': {
        const { cause } = outcome;
        const isRefused =
          isFatal(outcome) ||
          // Vite would take the package from node_modules. A name that is not there may be a virtual module.
          (isRefusedByMap(outcome) && withoutOptions().kind === 'file') ||
          (cause.reason === 'jail' && !this.isVitesOwn(cause.file.path));
        return isRefused ? { kind: 'refused', ...describeFailure(resolver, request, outcome) } : undefined;
      }
      case 'external': {
        // Only Vite can load "dep/a.css?inline".
        if (specifier === 'vite/modulepreload-polyfill' || specifier.includes('?')) return undefined;
        if (outcome.option === 'externals') return outcome;
        if (isBuiltin(specifier)) return undefined;
        // A name that is not installed may be some plugin's virtual module.
        const isPackage = this.withoutOptions.findManifest(packageNameOf(outcome.id), importer);
        return isPackage || withoutOptions().kind === 'file' ? outcome : undefined;
      }
      case 'file': {
        const { aliasOf, owner } = outcome.found;
        if (aliasOf !== undefined && path.isAbsolute(aliasOf)) return outcome;
        const other = withoutOptions();
        const isSame = other.kind === 'file' && other.path === outcome.path;
        return isSame && (!owner?.preferences || other.sideEffects === outcome.sideEffects)
          ? undefined
          : outcome;
      }
      case 'empty':
        return withoutOptions().kind === 'empty' ? undefined : outcome;
      case 'builtin':
        return this.keepsBuiltins ? external(outcome.id, 'externals') : undefined;
    }
  }

  /** The file that our options give, whether or not Vite would agree. */
  fileFor(specifier: string, importer: string, isRequire: boolean): string | undefined {
    const outcome = this.withOptions.resolve({ specifier, importer, isRequire, isEntry: false });
    return outcome.kind === 'file' ? outcome.path : undefined;
  }

  /** The paths that the importer's tsconfig offers for a specifier, whether or not anything is there. */
  aliasPathsOf(specifier: string, importer: string): { paths: string[]; isCatchAll: boolean } | undefined {
    if (!this.settings.tsconfig || isRelative(specifier) || !path.isAbsolute(importer)) return undefined;
    let tsconfigScope;
    try {
      ({ tsconfigScope } = this.withOptions.originOf(importer));
    } catch (error) {
      if (isFatalError(error)) throw new Error(error.message, { cause: error });
      throw error;
    }
    const projects = tsconfigScope ? [...tsconfigScope.projects, ...tsconfigScope.lastResort] : [];
    const aliases = projects.flatMap((project) => project.aliasFor(specifier, isPath(specifier)) ?? []);
    const paths = aliases.flatMap(({ folder, candidates }) =>
      candidates.map((candidate) => toSlashes(path.resolve(folder, candidate)))
    );
    return aliases[0] && { paths, isCatchAll: aliases[0].isCatchAll };
  }

  /** A glob or a template with its alias spelt out: the first whose fixed folder exists. */
  patternFor(specifier: string, importer: string): string | undefined {
    const start = specifier.search(PATTERN);
    const alias = start < 0 ? undefined : this.aliasPathsOf(specifier, importer);
    if (alias === undefined || (alias.isCatchAll && !specifier.slice(0, start).includes('/')))
      return undefined;
    const { fs } = this.withOptions.layout;
    const fixedFolder = (pattern: string): string =>
      pattern.slice(0, pattern.lastIndexOf('/', pattern.length - (specifier.length - start)) + 1);
    const existing = alias.paths.find(
      (pattern) => fs.kindOf(fs.nodeAt(fixedFolder(pattern))) === 'directory'
    );
    // A glob may match nothing.
    return existing ?? (alias.isCatchAll ? undefined : alias.paths[0]);
  }

  /** Why a module must not be loaded, whoever resolved it. */
  refusalOf(id: string): string | undefined {
    const { jail } = this.settings;
    if (jail === undefined) return undefined;
    const resolver = this.withOptions;
    const { layout } = resolver;
    const file = layout.nodeOfId(id);
    if (file === undefined) return undefined;
    if (layout.fs.kindOf(file) !== 'file' || this.isVitesOwn(file.path) || layout.isWithin(file, jail))
      return undefined;
    const cause = `${file.path} is outside \`jail\` (${jail})`;
    return describe(resolver, ({ notice }) =>
      notice('OUTSIDE_JAIL', cause, 'Widen `jail`, or drop the import.')
    ).message;
  }

  /** Pages, Vite's client, and pre-bundled files, whose sources were checked when they were bundled. */
  private isVitesOwn(file: string): boolean {
    return file.endsWith('.html') || VITE_CLIENT.test(toSlashes(file)) || isInside(file, this.cacheDir);
  }
}

export function preResolverFor(instance: Instance, { config, name }: ViteEnvironment): PreResolver {
  return new PreResolver(instance, config, config, runsInBrowser(instance.settings, config, name, config));
}
