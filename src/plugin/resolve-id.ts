import type { ResolveIdResult } from 'rollup';
import type { Outcome } from '../resolver/outcome.js';
import type { Tracked } from '../cache/dependencies.js';
import {
  type HostContext,
  importerFileOf,
  isRequireCall,
  ownOptionsOf,
  PROBE,
  type RollupAnswer,
  type ResolveOptions
} from '../host/context.js';
import { EMPTY_ID, resolveEmptyModule } from '../host/empty-module.js';
import type { Instance } from './instance.js';
import { ticksFor } from './load-order.js';
import { answerWithoutFile, type Call } from './other-outcomes.js';
import { isInstalled } from '../fs/paths.js';
import { externalAlias, isLeftExternal, runSecondPass } from './second-pass.js';

export type ResolveIdHandler = (
  this: HostContext,
  specifier: string,
  importer: string | undefined,
  options?: ResolveOptions
) => Promise<ResolveIdResult>;

function answer(call: Call, outcome: Outcome, handler: unknown): ResolveIdResult | Promise<ResolveIdResult> {
  const { context, build, request, importerId, options } = call;
  const { specifier, importer, isEntry } = request;
  let resolved: RollupAnswer;
  let ifExternal: ResolveIdResult = false;
  if (outcome.kind === 'file') {
    const { aliasOf } = outcome.found;
    resolved = { id: outcome.path + outcome.suffix, moduleSideEffects: outcome.sideEffects };
    if (aliasOf !== undefined) ifExternal = externalAlias(outcome, aliasOf);
  } else if (outcome.kind === 'empty') {
    resolved = { id: EMPTY_ID, moduleSideEffects: null };
  } else {
    if (outcome.kind !== 'unresolved' || outcome.absentTarget === undefined)
      return answerWithoutFile(call, outcome);
    // Vite 8's dev server reads an installed file to pre-bundle it, and exits if that is missing.
    if (build.host.isVite && build.host.role === 'server' && isInstalled(outcome.absentTarget.id))
      return null;
    build.notes?.addFailure({ context, request, importerId, outcome });
    resolved = { id: outcome.absentTarget.id, moduleSideEffects: outcome.absentTarget.sideEffects };
  }

  const { isExternal } = build.host;
  const from = importer && importerId;
  if (isExternal === undefined || isEntry || build.hasSecondPassListeners(handler))
    return runSecondPass(context, resolved, specifier, from, options, isEntry ? resolved : ifExternal);
  return isLeftExternal(isExternal, resolved.id, from, options) ? ifExternal : resolved;
}

function answerProbe(
  call: Call,
  outcome: Outcome,
  handler: unknown
): ResolveIdResult | Promise<ResolveIdResult> {
  if (outcome.kind === 'unresolved') return null;
  return 'id' in outcome ? { id: outcome.id, external: true } : answer(call, outcome, handler);
}

function answerInTurn(
  call: Call,
  outcome: Outcome,
  handler: unknown
): ResolveIdResult | Promise<ResolveIdResult> {
  const { clock } = call.build;
  if (call.options.custom?.[PROBE]) return answerProbe(call, outcome, handler);
  if (clock === undefined) return answer(call, outcome, handler);
  return clock.wait(ticksFor(call.request, outcome)).then(() => answer(call, outcome, handler));
}

async function answerAndWatch(
  call: Call,
  outcome: Outcome,
  dependencies: Tracked[],
  handler: unknown
): Promise<ResolveIdResult> {
  let result: ResolveIdResult;
  try {
    return (result = await answerInTurn(call, outcome, handler));
  } finally {
    call.build.rebuild.watch(call.context, call.request, outcome, dependencies, result);
  }
}

function resolveId(
  instance: Instance,
  context: HostContext,
  specifier: string,
  importerId: string | undefined,
  options: ResolveOptions,
  isRequire: boolean,
  handler: unknown
): ResolveIdResult | Promise<ResolveIdResult> {
  const importer = importerFileOf(importerId, options.importerRawId);
  const isEntry = options.isEntry ?? importerId === undefined;
  const request = { specifier, importer, isRequire, isEntry };
  const build = instance.buildOf(context);
  const { host, resolver } = build;
  const dependencies = build.rebuild.newDependencies();
  const outcome = resolver.resolve(request, dependencies);
  const call = { context, build, request, importerId, options };
  if (!options.custom?.[PROBE]) build.rebuild.cache?.record(importerId, request, outcome);
  // A plugin that asks while the importer is still being transformed may be about to write a file for it.
  if (
    host.tellsIfTransformed &&
    !isRequire &&
    importerId &&
    context.getModuleInfo?.(importerId)?.code === null
  )
    resolver.view.forgetMisses();
  if (build.settings.trace?.(specifier)) build.sink.trace(context, resolver, request);

  return dependencies
    ? answerAndWatch(call, outcome, dependencies, handler)
    : answerInTurn(call, outcome, handler);
}

export function createResolveId(instance: Instance): ResolveIdHandler {
  // Always a promise, but not `async`: that allocates more than a remembered answer costs.
  return function handler(specifier, importer, options) {
    try {
      const given = options ?? {};
      const own = ownOptionsOf(given);
      if (specifier === own?.resolved?.id) return Promise.resolve(own.resolved);
      if (specifier.includes('\0')) return Promise.resolve(resolveEmptyModule(specifier));
      return Promise.resolve(
        own?.resolved ??
          resolveId(instance, this, specifier, importer, given, isRequireCall(given, own), handler)
      );
    } catch (error) {
      return Promise.reject(error as Error);
    }
  };
}
