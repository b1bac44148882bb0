// What `resolveId` answers when the resolver has no file for it.
import type { ResolveIdResult } from 'rollup';
import { loadExplain } from '../lazy.js';
import type { BuiltinOutcome, Outcome, Unresolved } from '../resolver/outcome.js';
import type { Question, Resolver } from '../resolver/resolver.js';
import { isPath } from '../resolver/specifier.js';
import { type HostContext, isRolldown, PLUGIN_NAME, type ResolveOptions } from './context.js';
import type { Session } from './session.js';

/** One call of the hook. */
export interface Call {
  context: HostContext;
  session: Session;
  resolver: Resolver;
  question: Question;
  importerId: string | undefined;
  options: ResolveOptions;
}

export function logTrace(context: HostContext, resolver: Resolver, question: Question): void {
  const log = loadExplain().describeTrace(resolver, question);
  if (context.info) context.info(log);
  else console.error(`[plugin ${PLUGIN_NAME}] ${log.message}`);
}

function stopBuild({ context, resolver, question }: Call, outcome: Unresolved): never {
  const { message, pluginCode } = loadExplain().explainFailure(resolver, question, outcome);
  const error = Object.assign(new Error(message), { pluginCode });
  if (context.error) context.error(error);
  throw error;
}

function externalAs(id: string, { question }: Call): ResolveIdResult {
  return id === question.specifier ? false : { id, external: true };
}

function answerBuiltin(call: Call, { id, shadowed }: BuiltinOutcome): ResolveIdResult {
  if (shadowed !== undefined) {
    const log = loadExplain().describeShadowedPackage(id, shadowed);
    // Upstream is silent about `#` imports, and a quiet build must stay free of warnings.
    if (call.question.specifier[0] === '#') call.context.info?.(log);
    else call.context.warn(log);
  }
  return externalAs(id, call);
}

/** Rolldown's own resolver runs after us and would bundle the file that an option has refused. */
function refuseInRolldown(call: Call, outcome: Unresolved): ResolveIdResult {
  const { context, resolver, question } = call;
  if (isPath(question.specifier) || question.specifier[0] === '#') stopBuild(call, outcome);
  context.warn(loadExplain().explainFailure(resolver, question, outcome));
  return false;
}

async function answerFailure(call: Call, outcome: Unresolved): Promise<ResolveIdResult> {
  const { context, session, resolver, question } = call;
  const { cause } = outcome;
  if (cause.reason === 'fault' || (cause.reason === 'broken-manifest' && cause.isFatal))
    stopBuild(call, outcome);
  if (cause.reason === 'map' || cause.reason === 'no-scope' || cause.reason === 'cycle') {
    context.warn(loadExplain().describeFailure(resolver, question, outcome));
  } else if (isRolldown(context) && !question.isEntry) {
    const isRefused =
      cause.reason === 'jail' || (cause.reason === 'not-a-module' && !isPath(question.specifier));
    if (isRefused) return refuseInRolldown(call, outcome);
  }
  session.advisor?.noteFailure(call, outcome);
  return null;
}

export function answerWithoutFile(
  call: Call,
  outcome: Exclude<Outcome, { kind: 'file' | 'empty' }>
): ResolveIdResult | Promise<ResolveIdResult> {
  if (outcome.kind === 'unresolved') return answerFailure(call, outcome);
  if (outcome.kind === 'builtin') return answerBuiltin(call, outcome);
  const { specifier } = call.question;
  // An entry cannot be external, so leave it to Rollup.
  return call.session.entries.includes(specifier) ? null : externalAs(outcome.id, call);
}
