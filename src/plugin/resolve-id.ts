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
import { answerWithoutFile, logTrace } from './other-outcomes.js';
import { runSecondPass } from './second-pass.js';
import type { Session } from './session.js';

export type ResolveIdHandler = (
  this: HostContext,
  specifier: string,
  importer: string | undefined,
  options?: ResolveOptions
) => Promise<ResolveIdResult>;

function resolveId(
  session: Session,
  context: HostContext,
  specifier: string,
  importerId: string | undefined,
  options: ResolveOptions
): ResolveIdResult | Promise<ResolveIdResult> {
  if (specifier.includes('\0')) return resolveEmptyModule(specifier);
  const own = ownOptionsOf(options);
  if (own?.resolved) return own.resolved;

  const importer = importerFileOf(importerId, options.importerRawId);
  const isRequire = isRequireCall(options);
  const isEntry = options.isEntry ?? importerId === undefined;
  const resolver = session.resolverFor(context);
  const outcome = resolver.resolve(specifier, importer, isRequire, isEntry);
  session.cachedModules?.record(context, importerId, specifier, isRequire, outcome);
  session.watcher?.flush(context);
  if (!isRequire && importerId !== undefined) session.expectWritesAfterProbe(context, importerId);
  if (session.settings.trace?.(specifier))
    logTrace(context, resolver, { specifier, importer, isRequire, isEntry });

  let resolved: Resolved;
  session.requireOrder?.noteActivity(importerId);
  if (outcome.kind === 'unresolved' && outcome.promised) {
    const question = { specifier, importer, isRequire, isEntry };
    session.advisor?.noteFailure({ context, session, resolver, question, importerId, options }, outcome);
    resolved = { id: outcome.promised.id, moduleSideEffects: outcome.promised.sideEffects };
  } else if (outcome.kind === 'file') {
    resolved = { id: outcome.path + outcome.suffix, moduleSideEffects: outcome.sideEffects };
  } else if (outcome.kind === 'empty') {
    resolved = { id: EMPTY_ID, moduleSideEffects: null };
  } else {
    const question = { specifier, importer, isRequire, isEntry };
    return answerWithoutFile({ context, session, resolver, question, importerId, options }, outcome);
  }
  const answer = runSecondPass(context, resolved, specifier, importer && importerId, options, isEntry);
  const hold = session.requireOrder?.noteAnswer(context as PluginContext, resolved.id, importerId, isRequire);
  return hold ? Promise.all([answer, hold]).then(() => answer) : answer;
}

export function createResolveId(session: Session): ResolveIdHandler {
  // Always a promise, but not `async`: that allocates more than a remembered answer costs.
  return function (specifier, importer, options) {
    try {
      return Promise.resolve(resolveId(session, this, specifier, importer, options ?? {}));
    } catch (error) {
      return Promise.reject(error as Error);
    }
  };
}
