import type { ResolveIdResult } from 'rollup';
import type { Outcome } from '../resolver/outcome.js';
import { type HostContext, importerFileOf, PLUGIN_NAME, type ResolveOptions } from './context.js';
import { EMPTY_ID } from './empty-module.js';
import { answerWithoutFile, logTrace } from './other-outcomes.js';
import { askOthers, type Resolved, weighAnswer } from './second-pass.js';
import type { Session } from './session.js';

export type ResolveIdHandler = (
  this: HostContext,
  specifier: string,
  importer: string | undefined,
  options?: ResolveOptions
) => Promise<ResolveIdResult>;

function resolvedOf(outcome: Outcome): Resolved | undefined {
  if (outcome.kind === 'file')
    return { id: outcome.path + outcome.suffix, moduleSideEffects: outcome.sideEffects };
  return outcome.kind === 'empty' ? { id: EMPTY_ID, moduleSideEffects: null } : undefined;
}

export function createResolveId(session: Session): ResolveIdHandler {
  return async function (specifier, importerId, options = {}) {
    if (specifier.includes('\0')) return specifier === EMPTY_ID ? EMPTY_ID : null;
    const own = options.custom?.[PLUGIN_NAME] as { resolved?: Resolved; isRequire?: boolean } | undefined;
    if (own?.resolved) return own.resolved;

    const importer = importerFileOf(importerId, options.importerRawId);
    const isRequire = Boolean(own?.isRequire) || options.kind === 'require-call';
    const isEntry = options.isEntry ?? importerId === undefined;
    const resolver = session.resolverFor(this);
    const outcome = resolver.resolve(specifier, importer, isRequire, isEntry);
    if (session.settings.trace?.(specifier))
      logTrace(this, resolver, { specifier, importer, isRequire, isEntry });

    const resolved = resolvedOf(outcome);
    if (resolved === undefined) {
      const question = { specifier, importer, isRequire, isEntry };
      return answerWithoutFile({ context: this, session, resolver, question, importerId, options }, outcome);
    }
    if (outcome.kind === 'empty' && !isRequire) session.emptyModule.noteImport(this);
    return weighAnswer(
      resolved,
      await askOthers(this, resolved, specifier, importer && importerId, options),
      isEntry
    );
  };
}
