import type { ResolveIdResult } from 'rollup';
import type { Outcome } from '../resolver/outcome.js';
import type { Tracked } from '../cache/dependencies.js';
import {
  importerFileOf,
  isRequireCall,
  ownOptionsOf,
  PROBE,
  type ResolveIdHandler,
  type RollupAnswer
} from '../host/context.js';
import { EMPTY_ID, resolveEmptyModule } from '../host/empty-module.js';
import type { Instance } from '../lifetimes/instance.js';
import { ticksFor } from './load-order.js';
import { answerWithoutFile, type Call } from './other-outcomes.js';
import { isInstalled } from '../fs/paths.js';
import { externalAlias, isLeftExternal, runSecondPass } from './second-pass.js';

function answer(call: Call, outcome: Outcome): ResolveIdResult | Promise<ResolveIdResult> {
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
  if (isExternal === undefined || isEntry || build.host.hasOtherResolvers())
    return runSecondPass(context, resolved, specifier, from, options, isEntry ? resolved : ifExternal);
  return isLeftExternal(isExternal, resolved.id, from, options) ? ifExternal : resolved;
}

/** A probe leaves no failure, note or warning behind. */
function answerProbe(call: Call, outcome: Outcome): ResolveIdResult | Promise<ResolveIdResult> {
  if (outcome.kind === 'unresolved') return null;
  return 'id' in outcome ? { id: outcome.id, external: true } : answer(call, outcome);
}

export function createResolveId(instance: Instance): ResolveIdHandler {
  return async function resolveId(specifier, importerId, given) {
    const options = given ?? {};
    const secondPass = ownOptionsOf(options)?.resolved;
    if (specifier.includes('\0') && specifier !== secondPass?.id) return resolveEmptyModule(specifier);
    if (secondPass) return secondPass;

    const build = instance.buildOf(this);
    const { cache, resolver, watching } = build.parts;
    const request = {
      specifier,
      importer: importerFileOf(importerId, options.importerRawId),
      isRequire: isRequireCall(options),
      isEntry: options.isEntry ?? importerId === undefined
    };
    const dependencies: Tracked[] | undefined = watching && [];
    const outcome = resolver.resolve(request, dependencies);
    const isProbe = options.custom?.[PROBE];
    if (!isProbe) cache?.record(importerId, request, outcome);
    // A plugin that asks while the importer is still being transformed may be about to write a file for it.
    const mayWrite = build.host.tellsIfTransformed && !request.isRequire && importerId;
    if (mayWrite && this.getModuleInfo?.(importerId)?.code === null) resolver.view.forgetMisses();
    if (build.settings.trace?.(specifier)) build.sink.trace(this, resolver, request);

    if (build.clock && !isProbe) await build.clock.wait(ticksFor(request, outcome));
    const call = { context: this, build, request, importerId, options };
    let result: ResolveIdResult;
    try {
      const answered = isProbe ? answerProbe(call, outcome) : answer(call, outcome);
      // Most answers are plain values, for which `await` would only cost a turn.
      result = answered instanceof Promise ? await answered : answered;
      return result;
    } finally {
      if (dependencies) watching?.watch(this, request, outcome, dependencies, result);
    }
  };
}
