// Our own `resolveId` runs last, after plugins such as typescript and dts have resolved a dependency to a file. So
// `externals` adds this plugin, which runs first.
import type { Plugin, PluginContext, ResolvedId, ResolveIdResult } from 'rollup';
import { coversSpecifier } from '../options/controls.js';
import { lists } from '../package/manifest.js';
import { type ExternalOutcome, isFatal, type Outcome, type ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf, typesPackageOf } from '../resolver/specifier.js';
import {
  asResult,
  importerFileOf,
  isRequireCall,
  ownOptionsOf,
  PLUGIN_NAME,
  type ResolveOptions
} from '../host/context.js';
import { withoutProxy } from '../host/commonjs.js';
import type { Setup } from '../lifetimes/setup.js';

/** Whether another plugin has made something else of a dependency, as an alias does, and has not just found it. */
function isRenamed(
  { layout }: Resolver,
  { specifier }: ResolveRequest,
  other: ResolvedId,
  own: string | undefined
): boolean {
  if (other.external) return other.id !== specifier || other.resolvedBy?.startsWith(PLUGIN_NAME);
  // "dep/a.txt?raw" asks for what a plugin makes of the file.
  if (specifier.includes('?')) return true;
  const file = layout.nodeOfId(withoutProxy(other.id));
  // A polyfill for a built-in, or the file of a `#` import, is just what others find under that name.
  if (specifier[0] === '#' || (file === undefined && isBuiltin(specifier)))
    return other.resolvedBy === 'alias';
  if (file === undefined) return true;
  const name = packageNameOf(specifier);
  const names = [name, typesPackageOf(name)];
  const found = layout.namedPackageOf(file);
  return !names.includes(found?.name ?? '') && (own === undefined || found?.manifest.path !== own);
}

export const isLeftOut = (outcome: Outcome): outcome is ExternalOutcome =>
  outcome.kind === 'external' && outcome.option === 'externals';

/** The "@types/x" that the project depends on in place of "x". A plugin that bundles types may resolve "x" to it. */
function leftOutTypesOf(resolver: Resolver, request: ResolveRequest): string | undefined {
  const name = packageNameOf(request.specifier);
  const [types, project, { externals }] = [
    typesPackageOf(name),
    resolver.layout.project(),
    resolver.settings
  ];
  if (!project || !externals?.from.some((field) => lists(project, field, types))) return undefined;
  const isExcluded = coversSpecifier(externals.exclude, request.specifier, name);
  return !isExcluded && isLeftOut(resolver.resolve({ ...request, specifier: types })) ? types : undefined;
}

export function externalsPlugin(setup: Setup): Plugin {
  async function resolveId(
    this: PluginContext,
    specifier: string,
    importerId: string | undefined,
    options: ResolveOptions
  ): Promise<ResolveIdResult> {
    const own = ownOptionsOf(options);
    if (
      importerId === undefined ||
      options.isEntry ||
      own?.resolved ||
      isPath(specifier) ||
      specifier.includes('\0')
    )
      return null;
    const build = setup.buildOf(this);
    const resolver = setup.resolverOf(this);
    const importer = importerFileOf(importerId, options.importerRawId);
    const request = { specifier, importer, isRequire: isRequireCall(options), isEntry: false };
    const outcome = resolver.resolve(request);
    // A later build must notice if the manifest changes its mind, whoever resolves the import now.
    if (!build.host.isVite) build.parts.cache?.record(importerId, request, outcome);
    build.parts.watching?.watchProject(this);
    // Without the project's manifest nobody can tell what is external, so no other plugin may bundle it.
    if (outcome.kind === 'unresolved' && isFatal(outcome) && resolver.layout.project()?.isBroken)
      return setup.resolveId.call(this, specifier, importerId, options);
    const types = isLeftOut(outcome) ? undefined : leftOutTypesOf(resolver, request);
    if (!isLeftOut(outcome) && types === undefined) return null;
    const other = await this.resolve(specifier, importerId, { ...options, skipSelf: true });
    if (types !== undefined)
      return other && resolver.layout.namedPackageOfId(other.id)?.name === types ? false : asResult(other);
    const installed = resolver.findManifest(packageNameOf(specifier), importer)?.path;
    if (other && isRenamed(resolver, request, other, installed)) return other;
    return (await setup.resolveId.call(this, specifier, importerId, options)) ?? other;
  }

  // The filter spares Rolldown a call into JavaScript for each relative import. Old Rollups ignore it.
  const filter = { id: { exclude: /^\.\.?\// } };
  return { name: `${PLUGIN_NAME}:externals`, resolveId: { order: 'pre', filter, handler: resolveId } };
}
