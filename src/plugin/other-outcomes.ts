// What `resolveId` answers when the resolver has no file for it.
import type { ResolvedId, ResolveIdResult } from 'rollup';
import type { Failure } from '../diagnostics/facts/notes.js';
import type { Finding } from '../diagnostics/fixes/finding.js';
import type { Diagnostics } from '../diagnostics/load.js';
import { describe, describeFailure } from '../diagnostics/sink.js';
import {
  type BuiltinOutcome,
  type ExternalOutcome,
  isFatal,
  type ResolveRequest,
  type Unresolved,
  isRefusedByMap
} from '../resolver/outcome.js';
import { isPath } from '../resolver/specifier.js';
import type { Build } from '../lifetimes/build.js';
import { type HostContext, type ResolveOptions } from '../host/context.js';
import { missingIdOf } from '../host/kept-require.js';
import { isMissingOptional } from '../resolver/run-time.js';

/** One call of the hook. */
export interface Call {
  context: HostContext;
  build: Build;
  request: ResolveRequest;
  importerId: string | undefined;
  options: ResolveOptions;
}

function stopBuild(call: Call, outcome: Unresolved): never {
  const log = describeFailure(call.build.resolver, call.request, outcome);
  const error = Object.assign(new Error(log.message), log);
  if (call.context.error) call.context.error(error);
  throw error;
}

function externalAs(id: string, { request }: Call): ResolveIdResult {
  return id === request.specifier ? false : { id, external: true };
}

function answerBuiltin(call: Call, { id, shadowed }: BuiltinOutcome): ResolveIdResult {
  const { build, context, request } = call;
  if (build.host.role === 'listed') build.parts.observations.noteBuiltin(id, request);
  if (shadowed !== undefined) {
    const find = ({ findShadowedPackage }: Diagnostics): Finding =>
      findShadowedPackage(build.settings, id, shadowed);
    // Upstream is silent about `#` imports, and a quiet build must stay free of warnings.
    if (request.specifier[0] === '#') build.sink.tell(context, (diagnostics) => [find(diagnostics)]);
    else context.warn(describe(build.resolver, find));
  }
  return externalAs(id, call);
}

function answerExternal(call: Call, outcome: ExternalOutcome): ResolveIdResult {
  const { build, request } = call;
  const { id, isPath, option } = outcome;
  // An entry cannot be external, so leave it to Rollup.
  if (option === 'resolveOnly' && build.host.entries.includes(request.specifier)) return null;
  if (option === 'externals') build.notes?.leftOut.push({ request, outcome });
  return isPath ? { id, external: 'absolute' } : externalAs(id, call);
}

/** Rolldown tries its own resolver on what we decline, and would bundle the file that an option has refused. */
function keepFromHost(call: Call, outcome: Unresolved): ResolveIdResult {
  const { specifier } = call.request;
  if (isPath(specifier) || specifier[0] === '#') stopBuild(call, outcome);
  call.context.warn(describeFailure(call.build.resolver, call.request, outcome));
  return false;
}

/** Whether a path leads out of the jail. A project's own files may lie outside, as with `jail: 'node_modules'`. */
function leavesJail({ build: { host, resolver }, request }: Call, { cause }: Unresolved): boolean {
  const { importer, specifier } = request;
  if (cause.reason !== 'jail' || importer === undefined || !isPath(specifier)) return false;
  const from = resolver.originOf(importer).directory;
  return (
    resolver.layout.isWithin(from, resolver.settings.jail as string) &&
    !host.isExternal?.(cause.file.path, importer, true)
  );
}

async function answerFailure(call: Call, outcome: Unresolved): Promise<ResolveIdResult> {
  const { context, build, request, importerId, options } = call;
  const { cause } = outcome;
  const askLaterPlugins = (): Promise<ResolvedId | null> =>
    context.resolve(request.specifier, importerId, { ...options, skipSelf: true });
  // The host would resolve such a path itself.
  if (isFatal(outcome) || leavesJail(call, outcome)) stopBuild(call, outcome);
  // Rolldown leaves the call of an external where it is. Beside the commonjs plugin, kept-requires.ts has seen to it.
  if (build.host.isRolldown && isMissingOptional(build.resolver, request, outcome))
    return (
      (await askLaterPlugins()) ??
      (build.settings.platform === 'node' ? false : missingIdOf(request.specifier))
    );
  const failure: Failure = { context, request, importerId, outcome };
  if (cause.reason === 'map' || cause.reason === 'no-scope' || cause.reason === 'cycle') {
    // For a `require()`, and outside a build of our own, no other warning need follow that could hold the diagnostic.
    failure.isReported =
      build.host.role !== 'listed' || (build.host.diagnostics === 'inside' && request.isRequire);
    context.warn(describeFailure(build.resolver, request, outcome, failure.isReported));
  } else if (build.host.isRolldown && !request.isEntry) {
    const isRefused =
      ((cause.reason === 'jail' || cause.reason === 'not-a-module') && !isPath(request.specifier)) ||
      (isRefusedByMap(outcome) &&
        build.resolver.variant({ packageMap: undefined }).resolve(request).kind === 'file');
    if (isRefused) return keepFromHost(call, outcome);
  }
  build.notes?.addFailure(failure);
  if (build.settings.unresolved !== 'error' || build.notes === undefined) return null;
  // Only the answer of the plugins after us tells an accident from a choice.
  const answer = await askLaterPlugins();
  failure.isLeftUnresolved = !answer;
  return answer;
}

export function answerWithoutFile(
  call: Call,
  outcome: BuiltinOutcome | ExternalOutcome | Unresolved
): ResolveIdResult | Promise<ResolveIdResult> {
  if (outcome.kind === 'unresolved') return answerFailure(call, outcome);
  return outcome.kind === 'builtin' ? answerBuiltin(call, outcome) : answerExternal(call, outcome);
}
