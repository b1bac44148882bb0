// Each result is shown to `external` and to the other plugins before it is final.
import type { CustomPluginOptions, ResolvedId, ResolveIdResult } from 'rollup';
import type { FileOutcome } from '../resolver/outcome.js';
import {
  type HostContext,
  ownOptionsOf,
  PLUGIN_NAME,
  type RollupAnswer,
  type ResolveOptions
} from '../host/context.js';
import { EMPTY_ID } from '../host/empty-module.js';
import type { IsExternal } from '../host/host.js';

function weighAnswer(
  resolved: RollupAnswer,
  answer: ResolvedId | null | undefined,
  ifExternal: ResolveIdResult
): ResolveIdResult {
  if (!answer) return resolved;
  if (answer.external) return ifExternal;
  // @web/dev-server answers with a URL of its own for a virtual id, which it cannot take back.
  if (resolved.id === EMPTY_ID && !answer.resolvedBy) return resolved;
  // Rollup 5 adds the import attributes to the id.
  if (answer.id !== resolved.id && (answer as { rawId?: string }).rawId !== resolved.id) return answer;
  return { id: resolved.id, moduleSideEffects: resolved.moduleSideEffects, meta: answer.meta };
}

export function runSecondPass(
  context: HostContext,
  resolved: RollupAnswer,
  importee: string,
  importer: string | undefined,
  options: ResolveOptions,
  ifExternal: ResolveIdResult
): Promise<ResolveIdResult> {
  // V8 is several times slower at adding properties to a spread copy than to `Object.assign`'s.
  const given = ownOptionsOf(options);
  const own = given === undefined ? { resolved, importee } : Object.assign({}, given, { resolved, importee });
  const custom: CustomPluginOptions = Object.assign({}, options.custom);
  custom[PLUGIN_NAME] = own;
  // The commonjs plugin deadlocks on a cycle unless every other option is passed on:
  // https://github.com/rollup/plugins/blob/master/packages/commonjs/src/resolve-id.js
  const secondOptions: ResolveOptions & { skipSelf?: boolean } = Object.assign({}, options);
  secondOptions.skipSelf = false;
  secondOptions.custom = custom;
  const asked = Promise.resolve(context.resolve(resolved.id, importer, secondOptions));
  return asked.then((answer) => weighAnswer(resolved, answer, ifExternal));
}

/** All that is left of the second pass when no plugin listens: the two calls that Rollup would make. */
export function isLeftExternal(
  isExternal: IsExternal,
  id: string,
  importer: string | undefined,
  options: ResolveOptions
): boolean {
  return Boolean(isExternal(id, importer, false, options) || isExternal(id, importer, true, options));
}

/** Nothing can load a tsconfig alias as it is written, so an external one is emitted as a relative import would be. */
export function externalAlias({ path, suffix }: FileOutcome, aliasOf: string): ResolveIdResult {
  return { id: aliasOf + suffix, external: aliasOf === path ? 'relative' : true };
}
