// The commonjs plugin turns each `require()` of an external into an import, which loads as the bundle does: knex
// would ask for every database driver at once. This plugin stands right before it, where TypeScript has been
// compiled, and hides from it the calls that must stay calls.
import path from 'node:path';
import type MagicString from 'magic-string';
import type {
  InputPluginOption,
  NormalizedOutputOptions,
  Plugin,
  PluginContext,
  RenderedChunk,
  TransformResult
} from 'rollup';
import { isInstalled } from '../fs/paths.js';
import { COMMONJS_PLUGIN, externalProxyOf, requiredIdsOf, withoutProxy } from '../host/commonjs.js';
import {
  asResult,
  importerFileOf,
  isRequireCall,
  ownOptionsOf,
  PLUGIN_NAME,
  PROBE
} from '../host/context.js';
import { rollupMajorOf } from '../host/host.js';
import { keptNameOf } from '../host/kept-require.js';
import { append } from '../libraries/lists.js';
import { loadMagicString } from '../libraries/load.js';
import type { Setup } from '../lifetimes/setup.js';
import { isOptionalFor } from '../package/manifest.js';
import { findRequireCalls, type RequireCall } from '../syntax/require-calls.js';
import { isMissingOptional, needsCompleting } from '../resolver/run-time.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../resolver/specifier.js';
import { defineKeptCalls } from './define-requires.js';
import { isLeftOut } from './externals-plugin.js';

/** Any other file may be a template that a later plugin imports as text. */
const SCRIPT_ID = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/;
/** Only spares most files the parser, which has the last word. */
const MAY_REQUIRE = /\brequire\s*\(\s*["'`]([^"'`\n]+)/g;

/** Whether a default import of it gives what `require()` does, in every format. */
function isCommonjsScript(likeNode: Resolver, id: string): boolean {
  if (isBuiltin(id)) return true;
  const [required, imported] = [true, false].map((isRequire) => likeNode.fileOf(id, isRequire));
  if (required === undefined || required !== imported || needsCompleting(likeNode, id, required))
    return false;
  const { layout } = likeNode;
  const file = layout.fs.nodeAt(required);
  const isTyped = layout.scopeOf(file.parent ?? file)?.json.type === 'module';
  const isScript =
    path.extname(required) === '.cjs' ||
    (path.extname(required) === '.js' && !isTyped && !layout.isModule(file));
  // `output.interop` would take the default export of transpiled code.
  return isScript && !layout.fs.readCode(file)?.includes('__esModule');
}

/** The plugin for one build. */
function keptRequiresPlugin({
  settings: { externals, platform, unresolved },
  buildOf,
  resolverOf
}: Setup): Plugin {
  /** The files that a `require()` has led to. They run only if that call does. */
  const required = new Set<string>();
  const scripts = new Map<string, boolean>();
  let likeNode: Resolver | undefined;
  let hasKeptCalls = false;
  /** `intro` is not told its output's options, but each output has a context of its own. */
  const outputs = new WeakMap<PluginContext, NormalizedOutputOptions>();

  /** Whether an installed package requires what Node would not find either, as knex does each database's driver. */
  function isAbsent(resolver: Resolver, request: ResolveRequest, outcome: Outcome): boolean {
    const { importer = '', specifier } = request;
    if (!platform || unresolved === 'error' || !isInstalled(importer) || isBuiltin(specifier)) return false;
    if (outcome.kind !== 'unresolved' || !['no-package', 'no-file'].includes(outcome.cause.reason))
      return false;
    return (likeNode ??= resolver.likeNode()).resolve(request).kind === 'unresolved';
  }

  function staysCall(
    resolver: Resolver,
    id: string,
    { specifier, importer }: ResolveRequest,
    target: string,
    calls: readonly RequireCall[]
  ): boolean {
    const { layout } = resolver;
    const project = layout.project();
    const owners = [project, layout.packageOf(resolver.originOf(importer).directory, project)];
    const names = [specifier, target].map(packageNameOf);
    const isOptional = owners.some(
      (owner) => owner !== null && names.some((name) => isOptionalFor(owner, name))
    );
    const arePlain = calls.every(({ isPlain }) => isPlain);
    // Only Node can call `require` from ES output. Elsewhere that is worth it only if an import could fail.
    if (platform !== 'node')
      return platform === undefined && ((isOptional && !arePlain) || calls.some(({ isInTry }) => isInTry));
    if (isOptional || !arePlain || required.has(id)) return true;
    if (!scripts.has(target))
      scripts.set(target, isCommonjsScript((likeNode ??= resolver.likeNode()), target));
    return !scripts.get(target);
  }

  /** What the calls must ask for, if they stay. */
  async function keptIdOf(
    context: PluginContext,
    id: string,
    request: ResolveRequest,
    calls: readonly RequireCall[]
  ): Promise<string | undefined> {
    const build = buildOf(context);
    const resolver = resolverOf(context);
    const own = resolver.resolve(request);
    const isOptional = isMissingOptional(resolver, request, own);
    const isMissing =
      isOptional || (!calls.some(({ isPlain }) => isPlain) && isAbsent(resolver, request, own));
    // An alias may turn any name into a dependency's.
    if (!isMissing && !isLeftOut(own) && (!externals || isPath(request.specifier))) return undefined;
    const custom = { [PLUGIN_NAME]: { isRequire: true }, [PROBE]: true };
    const answer = await context.resolve(request.specifier, id, { custom, skipSelf: false });
    if (isMissing && answer === null) {
      if (!isOptional && !calls.every(({ isInTry }) => isInTry)) build.notes?.absentRequires.push(request);
      return request.specifier;
    }
    if (!answer?.external) return undefined;
    const outcome =
      isLeftOut(own) && own.id === answer.id ? own : resolver.resolve({ ...request, specifier: answer.id });
    if (!isLeftOut(outcome) || !staysCall(resolver, id, request, answer.id, calls)) return undefined;
    build.notes?.leftOut.push({ request, outcome, staysCall: true });
    return answer.id;
  }

  async function transform(
    this: PluginContext,
    code: string,
    id: string,
    more?: object
  ): Promise<TransformResult> {
    const importer = importerFileOf(id, (more as { rawId?: string } | undefined)?.rawId);
    if (importer === undefined || !SCRIPT_ID.test(importer) || !/\brequire\s*\(/.test(code)) return null;
    const build = buildOf(this);
    const resolver = resolverOf(this);
    const requestOf = (specifier: string): ResolveRequest => ({
      specifier,
      importer,
      isRequire: true,
      isEntry: false
    });
    const mayFail = ([, specifier = '']: RegExpMatchArray): boolean =>
      resolver.peek(requestOf(specifier)).kind === 'unresolved';
    if (!externals && ![...code.matchAll(MAY_REQUIRE)].some(mayFail)) return null;
    const all = findRequireCalls(code, this.parse);
    build.notes?.requireCalls.set(id, all);
    const bySpecifier = new Map<string, RequireCall[]>();
    for (const call of all) append(bySpecifier, call.specifier, call);
    let text: MagicString | undefined;
    for (const [specifier, calls] of bySpecifier) {
      const kept = await keptIdOf(this, id, requestOf(specifier), calls);
      if (kept === undefined) continue;
      text ??= new (loadMagicString())(code);
      hasKeptCalls = true;
      for (const { start, end, isInTry } of calls)
        text.overwrite(start, end, `${keptNameOf(kept, isInTry)}()`);
    }
    // The commonjs plugin passes over a file without that word. Rollup drops the statement.
    return text ? { code: `${text}\n;'require';`, map: text.generateMap({ hires: 'boundary' }) } : null;
  }

  return {
    name: `${PLUGIN_NAME}:requires`,
    ...(externals &&
      platform === 'node' && {
        resolveId: {
          order: 'pre',
          handler(source, importer, options) {
            const own = ownOptionsOf(options);
            if (!isRequireCall(options) || own?.resolved) return null;
            return this.resolve(source, importer, { ...options, skipSelf: true }).then((resolved) => {
              if (resolved && !resolved.external) required.add(resolved.id);
              return asResult(resolved);
            });
          }
        }
      }),
    transform,
    shouldTransformCachedModule: {
      order: 'pre',
      // A call that has become an import may have to stay now.
      handler({ meta, resolvedSources }): true | null {
        for (const id of requiredIdsOf(meta)) required.add(id);
        const isHoisted = (source: string): boolean =>
          source === externalProxyOf(withoutProxy(source)) && !isBuiltin(withoutProxy(source));
        return Object.keys(resolvedSources).some(isHoisted) || null;
      }
    },
    renderStart(options): void {
      outputs.set(this, options);
    },
    // Rollup 2 does not say which chunk this is for, so there each gets all names.
    intro(chunk: RenderedChunk | undefined): string {
      if (!hasKeptCalls) return '';
      const modules = chunk
        ? Object.values(chunk.modules)
        : [...this.getModuleIds()].map((id) => this.getModuleInfo(id));
      const code = {
        modules: modules.map((module) => module?.code ?? ''),
        imports: Object.values(chunk?.importedBindings ?? {}).flat()
      };
      return defineKeptCalls(
        code,
        outputs.get(this) as NormalizedOutputOptions,
        platform,
        rollupMajorOf(this)
      );
    }
  };
}

/** Puts the plugin before the commonjs plugin, if there is one. */
export function withKeptRequires(plugins: InputPluginOption, setup: Setup): InputPluginOption[] {
  return ([plugins] as unknown[]).flat(Infinity).flatMap((plugin) => {
    if (plugin instanceof Promise)
      return plugin.then((inner: InputPluginOption) => withKeptRequires(inner, setup));
    const isCommonjs = (plugin as Plugin | undefined)?.name === COMMONJS_PLUGIN;
    return isCommonjs ? [keptRequiresPlugin(setup), plugin] : plugin;
  }) as InputPluginOption[];
}
