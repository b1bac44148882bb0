// What the program that calls our hooks can do. No other file looks at a context to tell hosts apart.
import type { NormalizedInputOptions, Plugin } from 'rollup';
import type { CallerConfig, CallerConfigs } from './caller-config.js';
import { COMMONJS_RESOLVER } from './commonjs.js';
import { type HostContext, PLUGIN_NAME, type ResolveOptions } from './context.js';

export type IsExternal = (
  id: string,
  importer: string | undefined,
  isResolved: boolean,
  more?: ResolveOptions
) => unknown;

export interface Host {
  /**
   * 'listed': we are among a build's plugins, and hear of its end. 'custom-resolver': the alias plugin calls us in a
   * build. 'server': a dev server or some other caller, for whom files may change at any time.
   */
  readonly role: 'listed' | 'custom-resolver' | 'server';
  /** Where a diagnostic goes: into `info` logs, inside the warning or error that it explains, or nowhere. */
  readonly diagnostics: 'logs' | 'inside' | 'hidden';
  /** Whether an `info` log would reach anyone without passing through standard output. */
  readonly takesLogs: boolean;
  /** Where Rolldown differs from Rollup, a comment at the place says how. */
  readonly isRolldown: boolean;
  /** Of the Rollup that the host is, or stands in for. */
  readonly rollupMajor: number;
  /** Whether a module's info tells, cheaply, that it is not transformed yet. */
  readonly tellsIfTransformed: boolean;
  /** Whether this is a Rollup build with another plugin. Any hook can tell the order of loading, by `getModuleIds`. */
  readonly showsLoadOrder: boolean;
  /** Whether Vite runs this build. */
  readonly isVite: boolean;
  readonly preserveSymlinks: boolean;
  /** The key of our cached resolutions in a module's `meta`, if the modules may be cached. */
  readonly metaKey: string | undefined;
  /** The same for each build of a watched config; undefined if nothing is watched. */
  readonly watched: string | undefined;
  /** Whether files may have changed between any two calls. */
  readonly changesBetweenCalls: boolean;
  readonly config: CallerConfig | undefined;
  readonly entries: readonly string[];
  readonly isExternal: IsExternal | undefined;
  readonly plugins: readonly Plugin[];
  readonly jsx: NormalizedInputOptions['jsx'];
  readonly treeshake: NormalizedInputOptions['treeshake'] | undefined;
  /** Whether the build does without what a plugin such as 'commonjs' or 'inject' is for. Only Rollup itself can. */
  lacksPlugin(name: string): boolean;
  /** Whether any hook but ours could hear the second pass, a wrapper of ours too. */
  hasOtherResolvers(): boolean;
  /** Whether our answers are the host's. The commonjs plugin listens, but leads to the same files. */
  resolvesAlone(): boolean;
}

interface ViteEnvironment {
  name?: string;
  mode?: string;
  config?: { logLevel?: string; customLogger?: unknown; resolve?: { preserveSymlinks?: boolean } };
}

type AnyContext = Partial<HostContext> & { environment?: ViteEnvironment };

const HIDES_INFO: readonly unknown[] = ['warn', 'error', 'silent'];

/** One of the plugins that our own options add. */
const isHelper = (name: string | undefined): boolean => Boolean(name?.startsWith(`${PLUGIN_NAME}:`));

/** The import behind the module that Vite gives for an optional peer which is not installed. */
export const absentPeerOf = (id: string): string | undefined =>
  /^__vite-optional-peer-dep:([^:]+):/.exec(id)?.[1];

export function isRolldown(context: { meta?: object } | undefined): boolean {
  return context?.meta !== undefined && 'rolldownVersion' in context.meta;
}

/** An object that all hook calls of one build share. Hosts that have none give undefined. */
export function buildKeyOf(context: AnyContext | undefined): object | undefined {
  return context?.environment ?? (isRolldown(context) ? context?.meta : context?.getModuleInfo);
}

/** Whether a call whose key we have not seen may still come from a build that is running. */
export function mayBelongToAnyBuild(context: AnyContext | undefined): boolean {
  return context?.environment === undefined && (isRolldown(context) || context?.getModuleInfo === undefined);
}

/** Whether the `options` hook was called for a build by Rollup or Rolldown, and not by a dev server. */
export function startsBuild(context: AnyContext | undefined): boolean {
  return (context?.environment?.mode ?? 'build') === 'build';
}

/** Which plugin in the list is ours, counted among the instances of this plugin; -1 if none is. */
function placeAmongInstances(plugins: readonly Plugin[], api: object): number {
  const instances = plugins.filter(
    (plugin) => plugin.api === api || (plugin.name === PLUGIN_NAME && plugin.api?.getPackageInfoForId)
  );
  return instances.findIndex((plugin) => plugin.api === api);
}

export const rollupMajorOf = (context: AnyContext | undefined): number =>
  parseInt(context?.meta?.rollupVersion ?? '');

/** Rollup 5 tells `external` of import attributes too. */
export function externalOptionOf(
  context: AnyContext | undefined,
  options: Partial<NormalizedInputOptions> | undefined
): IsExternal | undefined {
  const isExternal = options?.external as IsExternal | undefined;
  if (typeof isExternal !== 'function') return undefined;
  if (rollupMajorOf(context) < 5) return (id, importer, isResolved) => isExternal(id, importer, isResolved);
  return (
    id,
    importer,
    isResolved,
    { attributes = {}, importerAttributes = {}, importerRawId = importer } = {}
  ) => isExternal(id, importer, isResolved, { attributes, importerAttributes, importerRawId });
}

/** Plugins copy the options, so no object in them is sure to be the same in the next build. */
function describeConfig(
  { input }: Partial<NormalizedInputOptions>,
  config: CallerConfig | undefined,
  vite: ViteEnvironment | undefined
): string {
  const outputs = config?.outputs.map(({ dir, file, format, entryFileNames }) => [
    dir,
    file,
    format,
    entryFileNames
  ]);
  return JSON.stringify([config?.input ?? input, outputs, vite?.name]);
}

function diagnosticsChannel(takesLogs: boolean, hidesInfo: boolean): Host['diagnostics'] {
  if (!takesLogs) return 'inside';
  return hidesInfo ? 'hidden' : 'logs';
}

/** Without `options`, it describes a caller who has skipped `buildStart`, or whose build is over. */
export function describeHost(
  context: AnyContext | undefined,
  { api, resolveId: own }: { api: object; resolveId: unknown },
  options: Partial<NormalizedInputOptions> = {},
  configs?: CallerConfigs
): Host {
  const vite = context?.environment;
  // Vite's dev server passes on the user's raw options.
  const isBuild = startsBuild(context) && Array.isArray(options.plugins);
  const plugins: readonly Plugin[] = isBuild ? (options.plugins ?? []).filter(Boolean) : [];
  const hasPlugin = (name: string): boolean => plugins.some((plugin) => plugin.name === name);
  const place = placeAmongInstances(plugins, api);
  const isListed = place >= 0;
  const isCustomResolver = hasPlugin('alias') && buildKeyOf(context) !== undefined;
  const isRollup = isListed && !isRolldown(context) && context?.getModuleInfo !== undefined;
  const config = isListed ? configs?.find(options) : undefined;
  const watchMode = Boolean(context?.meta?.watchMode);
  const takesLogs = context?.info !== undefined && (config?.takesLogs ?? vite !== undefined);
  const viteLevel = vite?.config?.customLogger ? undefined : vite?.config?.logLevel;
  let resolvers: Plugin[] | undefined;
  // Worked out at first use, since plugins may add hooks as they start.
  const otherResolvers = (): Plugin[] =>
    (resolvers ??= plugins.filter(
      ({ name, resolveId }) =>
        resolveId && (resolveId as { handler?: unknown }).handler !== own && !isHelper(name)
    ));
  return {
    role: isListed ? 'listed' : isCustomResolver ? 'custom-resolver' : 'server',
    diagnostics: diagnosticsChannel(
      takesLogs,
      HIDES_INFO.includes(options.logLevel) || HIDES_INFO.includes(viteLevel)
    ),
    takesLogs,
    isRolldown: isRolldown(context),
    rollupMajor: rollupMajorOf(context),
    tellsIfTransformed:
      (isListed || isCustomResolver) && !isRolldown(context) && context?.getModuleInfo !== undefined,
    showsLoadOrder:
      isRollup && vite === undefined && plugins.filter(({ name }) => !isHelper(name)).length > 1,
    isVite: vite !== undefined,
    preserveSymlinks: Boolean(
      vite?.config?.resolve?.preserveSymlinks || options.preserveSymlinks || config?.keepsLinks
    ),
    metaKey:
      isRollup && options.cache !== false ? PLUGIN_NAME + (place === 0 ? '' : `:${place + 1}`) : undefined,
    watched: isListed && watchMode ? describeConfig(options, config, vite) : undefined,
    changesBetweenCalls: watchMode,
    config,
    entries: Object.values(options.input ?? []),
    isExternal: isRollup ? externalOptionOf(context, options) : undefined,
    plugins,
    jsx: options.jsx ?? false,
    treeshake: isRollup ? options.treeshake : undefined,
    lacksPlugin: (name) => isRollup && vite === undefined && !hasPlugin(name),
    hasOtherResolvers: () => !isRollup || otherResolvers().length > 0,
    resolvesAlone: () => isRollup && otherResolvers().every(({ name }) => name === COMMONJS_RESOLVER)
  };
}
