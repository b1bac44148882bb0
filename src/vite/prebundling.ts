// Vite pre-bundles dependencies without the user's plugins, so a `pre` plugin is put in as one of the bundler's own:
// https://vite.dev/guide/dep-pre-bundling
import { createHash } from 'node:crypto';
import path from 'node:path';
import { inspect } from 'node:util';
import { SCRIPT_EXTENSION } from '../fs/paths.js';
import { matchesSpecifier } from '../options/settings.js';
import { optionsThat } from '../options/table.js';
import { isRelative } from '../resolver/specifier.js';
import { type HostContext, PLUGIN_NAME } from '../host/context.js';
import { buildKeyOf } from '../host/host.js';
import type { PreResolver } from './pre-resolver.js';
import type { ViteEnvironmentOptions, ViteServer } from './types.js';

interface BundlerOptions {
  plugins?: readonly { name: string }[];
}

/** The dependency scan is given this plugin too, but asks Vite's own plugins, our `pre` plugin among them. */
const isScan = ({ plugins = [] }: BundlerOptions): boolean =>
  plugins.some(({ name }) => name.startsWith('vite:dep-scan'));

interface EsbuildApi {
  initialOptions: BundlerOptions;
  onResolve(
    filter: { filter: RegExp },
    callback: (args: {
      path: string;
      importer: string;
      kind: string;
    }) => { path: string; external: boolean } | undefined
  ): void;
  onLoad(
    filter: { filter: RegExp; namespace: string },
    callback: (args: { path: string }) => { contents: string; loader: 'js' } | undefined
  ): void;
}

/** esbuild wants a path for every module. No file is read from it. */
const EMPTY_PATH = path.resolve('/node-resolve-empty.cjs');

export function addPrebundlingPlugin(
  preResolver: PreResolver,
  { optimizeDeps, resolve }: ViteEnvironmentOptions,
  usesRolldown: boolean
): void {
  // Vite keys its cache on plugin names, so a change of options must change the name.
  const described = Object.entries(preResolver.settings.options).map(
    ([key, value]) =>
      `${key}${typeof value === 'function' ? value : inspect(value, { maxArrayLength: null, depth: key === 'fs' ? -1 : null })}`
  );
  const name = `${PLUGIN_NAME}:${createHash('sha256').update(described.join()).digest('hex').slice(0, 8)}`;

  // Taken now, before the alias for tsconfig paths is added.
  const aliases = resolve.alias ?? [];
  const isAliased = (specifier: string): boolean =>
    aliases.some(({ find }) => matchesSpecifier(find, specifier));

  const changesRelativeImports =
    optionsThat(preResolver.settings.options, 'handed-over-and-prebundled').length > 0;

  function redirect(
    specifier: string,
    importer: string | undefined,
    kind: string
  ): { path: string; external: boolean } | undefined {
    if (!importer || !path.isAbsolute(importer) || isAliased(specifier)) return undefined;
    const isRequire = kind.startsWith('require');
    if (isRelative(specifier) && !specifier.includes('?') && changesRelativeImports) {
      const file = preResolver.fileFor(specifier, importer, isRequire);
      if (file !== undefined && SCRIPT_EXTENSION.test(file)) return { path: file, external: false };
    }
    const early = preResolver.resolve(specifier, importer, isRequire);
    if (early?.kind === 'empty') return { path: EMPTY_PATH, external: false };
    // Styles and other assets stay out of a pre-bundle, for Vite to serve.
    return early?.kind === 'file'
      ? { path: early.path, external: !SCRIPT_EXTENSION.test(early.path) }
      : undefined;
  }

  /** A failed pre-bundle would take the dev server down, so a jailed file becomes an error in the page. */
  function standIn(id: string): string | undefined {
    if (id === EMPTY_PATH) return 'module.exports = {};';
    const refusal = preResolver.refusalOf(id);
    return refusal && `module.exports = {};\nthrow new Error(${JSON.stringify(refusal)});`;
  }

  const scans = new WeakSet<object>();
  const forRolldown = {
    name,
    buildStart(this: HostContext, options: BundlerOptions): void {
      if (isScan(options)) scans.add(buildKeyOf(this) ?? this);
    },
    resolveId(
      this: HostContext,
      specifier: string,
      importer: string | undefined,
      { kind }: { kind: string }
    ): object | undefined {
      const target = scans.has(buildKeyOf(this) ?? this) ? undefined : redirect(specifier, importer, kind);
      return target && { id: target.path, external: target.external && 'absolute' };
    },
    load(id: string): object | undefined {
      const code = standIn(id);
      return code ? { code, moduleType: 'js', moduleSideEffects: true } : undefined;
    }
  };
  const forEsbuild = {
    name,
    setup(build: EsbuildApi): void {
      if (isScan(build.initialOptions)) return;
      build.onResolve({ filter: /./ }, (args) => redirect(args.path, args.importer, args.kind));
      build.onLoad({ filter: /./, namespace: 'file' }, (args) => {
        const contents = standIn(args.path);
        return contents ? { contents, loader: 'js' } : undefined;
      });
    }
  };

  const key = usesRolldown ? 'rolldownOptions' : 'esbuildOptions';
  const plugins = [optimizeDeps[key]?.plugins ?? [], usesRolldown ? forRolldown : forEsbuild].flat();
  optimizeDeps[key] = { ...optimizeDeps[key], plugins };
}

export function sourceOfPrebundled({ environments = {} }: ViteServer, file: string): string | undefined {
  return Object.values(environments)
    .flatMap(({ depsOptimizer }) => depsOptimizer?.metadata.depInfoList ?? [])
    .find((dependency) => path.resolve(dependency.file) === file)?.src;
}
