import path from 'node:path';
import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import { isInside, toSlashes } from '../../fs/paths.js';
import { loadExplain } from '../../lazy.js';
import type { Settings } from '../../options/settings.js';
import type { Outcome } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import type { Bridge, ViteConfig, ViteEnvironmentOptions } from './types.js';

export type Direction =
  | { kind: 'file'; path: string; suffix: string }
  | { kind: 'external' }
  | { kind: 'refused'; message: string };

/** Vite's stand-in for whichever of the two conditions fits the mode. */
export const MODE_CONDITION = 'development|production';
const VITE_CLIENT = /\/dist\/client\/(?:client|env)\.mjs$/;

const pathOf = (outcome: Outcome): string | undefined => (outcome.kind === 'file' ? outcome.path : undefined);

/** Whether any option is beyond Vite's `resolve` config. */
export function needsSteering(options: RollupNodeResolveOptions): boolean {
  const {
    customResolveOptions,
    dedupe,
    jail,
    moduleDirectories,
    modulePaths,
    resolveOnly,
    rootDir,
    tsconfig
  } = options;
  const dedupesElsewhere = typeof dedupe === 'function' || (dedupe && rootDir);
  const searchesElsewhere = moduleDirectories ?? modulePaths ?? customResolveOptions?.moduleDirectory;
  return Boolean(dedupesElsewhere || searchesElsewhere || jail || resolveOnly || tsconfig);
}

/** The pre-bundler resolves relative imports itself, without a look at Vite's `resolve` config. */
export function changesRelativeImports({
  browser,
  extensions,
  mainFields
}: RollupNodeResolveOptions): boolean {
  return browser !== undefined || Boolean(extensions ?? mainFields);
}

/** Our settings with the conditions, fields and extensions that Vite uses in this environment. */
function settingsFor(
  { options, settings }: Bridge,
  config: ViteConfig,
  { resolve }: ViteEnvironmentOptions
): Settings {
  const mode = config.isProduction ? 'production' : 'development';
  const conditions = [
    'default',
    ...resolve.conditions.map((name) => (name === MODE_CONDITION ? mode : name))
  ];
  return {
    ...settings,
    browser: resolve.mainFields.includes('browser'),
    extensions: resolve.extensions,
    importConditions: new Set([...conditions, 'import']),
    mainFields: resolve.mainFields,
    modulesOnly: false,
    requireConditions: new Set([...conditions, 'require']),
    resolveOnly: config.command === 'build' ? settings.resolveOnly : undefined,
    rootDir: options.rootDir ? settings.rootDir : path.resolve(config.root),
    usesDefaultExtensions: false,
    warnOnShadowedPackage: false
  };
}

/** Tells where our options change an answer. Everything else is left to Vite. */
export class Guide {
  readonly settings: Settings;
  readonly options: RollupNodeResolveOptions;
  private readonly cacheDir: string;
  private readonly withOptions: () => Resolver;
  private readonly withoutOptions: () => Resolver;

  constructor(bridge: Bridge, config: ViteConfig, environment: ViteEnvironmentOptions) {
    const { preserveSymlinks } = config.resolve;
    this.options = bridge.options;
    this.settings = settingsFor(bridge, config, environment);
    this.cacheDir = path.resolve(config.cacheDir);
    this.withOptions = bridge.createResolver(this.settings, preserveSymlinks);
    const unset = {
      dedupe: undefined,
      jail: undefined,
      resolveOnly: undefined,
      tsconfig: false,
      modulePaths: []
    };
    this.withoutOptions = bridge.createResolver(
      { ...this.settings, ...unset, moduleDirectories: ['node_modules'] },
      preserveSymlinks
    );
  }

  isDeduped(specifier: string): boolean {
    return !isPath(specifier) && Boolean(this.settings.dedupe?.(specifier, packageNameOf(specifier)));
  }

  direct(specifier: string, importer: string, isRequire: boolean): Direction | undefined {
    if (isBuiltin(specifier) || specifier.includes('\0') || importer.includes('\0')) return undefined;
    const resolver = this.withOptions();
    const outcome = resolver.resolve(specifier, importer, isRequire, false);
    if (outcome.kind === 'unresolved') {
      const { cause } = outcome;
      const isRefused =
        cause.reason === 'fault' || (cause.reason === 'jail' && !this.isVitesOwn(cause.file.path));
      if (!isRefused) return undefined;
      const question = { specifier, importer, isRequire, isEntry: false };
      return { kind: 'refused', message: loadExplain().explainFailure(resolver, question, outcome).message };
    }
    // A name that is not installed may be some plugin's virtual module.
    if (outcome.kind === 'external') {
      const isInstalled = this.withoutOptions().findManifest(packageNameOf(outcome.id), importer) !== null;
      const isVites = specifier === 'vite/modulepreload-polyfill';
      return (isInstalled || this.finds(specifier, importer, isRequire)) && !isVites ? outcome : undefined;
    }
    return outcome.kind === 'file' && outcome.path !== this.finds(specifier, importer, isRequire)
      ? outcome
      : undefined;
  }

  /** The file that our options give, whether or not Vite would agree. */
  fileFor(specifier: string, importer: string, isRequire: boolean): string | undefined {
    return pathOf(this.withOptions().resolve(specifier, importer, isRequire, false));
  }

  /** Why a module must not be loaded, whoever resolved it. */
  refusalOf(id: string): string | undefined {
    const { jail } = this.settings;
    if (jail === undefined) return undefined;
    const resolver = this.withOptions();
    const file = resolver.fileOf(id);
    if (file === undefined) return undefined;
    const { layout } = resolver;
    if (layout.fs.kindOf(file) !== 'file' || this.isVitesOwn(file.path)) return undefined;
    if (layout.isWithin(file, jail)) return undefined;
    return loadExplain().describeJailedFile(resolver, file.path).message;
  }

  private finds(specifier: string, importer: string, isRequire: boolean): string | undefined {
    return pathOf(this.withoutOptions().resolve(specifier, importer, isRequire, false));
  }

  /** Pages, Vite's client, and pre-bundled files, whose sources were checked when they were bundled. */
  private isVitesOwn(file: string): boolean {
    return file.endsWith('.html') || VITE_CLIENT.test(toSlashes(file)) || isInside(file, this.cacheDir);
  }
}
