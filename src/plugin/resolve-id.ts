import type { PluginContext, ResolveIdResult } from 'rollup';
import {
  type HostContext,
  importerFileOf,
  isRequireCall,
  ownOptionsOf,
  type Resolved,
  type ResolveOptions
} from './context.js';
import { EMPTY_ID, resolveEmptyModule } from './empty-module.js';
import type { Instance } from './instance.js';
import { answerWithoutFile, logTrace } from './other-outcomes.js';
import { externalAlias, isLeftExternal, runSecondPass } from './second-pass.js';

export type ResolveIdHandler = (
  this: HostContext,
  specifier: string,
  importer: string | undefined,
  options?: ResolveOptions
) => Promise<ResolveIdResult>;

function resolveId(
  instance: Instance,
  context: HostContext,
  specifier: string,
  importerId: string | undefined,
  options: ResolveOptions,
  isRequire: boolean
): ResolveIdResult | Promise<ResolveIdResult> {
  const importer = importerFileOf(importerId, options.importerRawId);
  const isEntry = options.isEntry ?? importerId === undefined;
  const build = instance.buildOf(context);
  const { requireOrder } = build;
  const outcome = build.view.current().resolve(specifier, importer, isRequire, isEntry);
  build.receipts?.record(importerId, specifier, isRequire, outcome);
  build.watcher?.flush(context);
  requireOrder?.noteActivity(importerId);
  if (!isRequire && importerId !== undefined && build.seesProbes)
    build.expectWritesAfterProbe(context, importerId);
  if (build.settings.trace?.(specifier))
    logTrace(context, build, { specifier, importer, isRequire, isEntry });

  let resolved: Resolved;
  let ifExternal: ResolveIdResult = false;
  if (outcome.kind === 'file') {
    const { aliasOf } = outcome.found;
    resolved = { id: outcome.path + outcome.suffix, moduleSideEffects: outcome.sideEffects };
    if (aliasOf !== undefined) ifExternal = externalAlias(outcome, aliasOf);
  } else if (outcome.kind === 'empty') {
    resolved = { id: EMPTY_ID, moduleSideEffects: null };
  } else {
    const question = { specifier, importer, isRequire, isEntry };
    if (outcome.kind !== 'unresolved' || outcome.promised === undefined) {
      return answerWithoutFile({ context, build, question, importerId, options }, outcome);
    }
    build.findings?.noteFailure({ context, question, importerId, outcome });
    resolved = { id: outcome.promised.id, moduleSideEffects: outcome.promised.sideEffects };
  }

  const { isExternal } = build.host;
  const from = importer && importerId;
  let answer: ResolveIdResult | Promise<ResolveIdResult>;
  if (isExternal === undefined || isEntry || build.isOverheard)
    answer = runSecondPass(context, resolved, specifier, from, options, isEntry ? resolved : ifExternal);
  else answer = isLeftExternal(isExternal, resolved.id, from, options) ? ifExternal : resolved;
  const hold = requireOrder?.noteAnswer(context as PluginContext, resolved.id, importerId, isRequire);
  return hold === undefined ? answer : Promise.all([answer, hold]).then(([result]) => result);
}

export function createResolveId(instance: Instance): ResolveIdHandler {
  // Always a promise, but not `async`: that allocates more than a remembered answer costs.
  return function (specifier, importer, options) {
    try {
      const given = options ?? {};
      const own = ownOptionsOf(given);
      if (specifier === own?.resolved?.id) return Promise.resolve(own.resolved);
      if (specifier.includes('\0')) return Promise.resolve(resolveEmptyModule(specifier));
      return Promise.resolve(
        own?.resolved ?? resolveId(instance, this, specifier, importer, given, isRequireCall(given, own))
      );
    } catch (error) {
      return Promise.reject(error as Error);
    }
  };
}
