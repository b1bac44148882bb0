// Each result is shown to `external` and to the other plugins before it is final.
import type { ResolvedId, ResolveIdResult } from 'rollup';
import { type HostContext, PLUGIN_NAME, type ResolveOptions } from './context.js';

export interface Resolved {
  id: string;
  moduleSideEffects: boolean | null;
}

export function askOthers(
  context: HostContext,
  resolved: Resolved,
  importee: string,
  importer: string | undefined,
  options: ResolveOptions
): Promise<ResolvedId | null> {
  const { custom } = options;
  const own = { ...(custom?.[PLUGIN_NAME] as object | undefined), resolved, importee };
  // The commonjs plugin deadlocks on a cycle unless every other option is passed on.
  return context.resolve(resolved.id, importer, {
    ...options,
    skipSelf: false,
    custom: { ...custom, [PLUGIN_NAME]: own }
  });
}

export function weighAnswer(
  resolved: Resolved,
  answer: ResolvedId | null | undefined,
  isEntry: boolean
): ResolveIdResult {
  if (!answer) return resolved;
  if (answer.external) return isEntry ? resolved : false;
  // Rollup 5 adds the import attributes to the id.
  if (answer.id !== resolved.id && (answer as { rawId?: string }).rawId !== resolved.id) return answer;
  return { id: resolved.id, moduleSideEffects: resolved.moduleSideEffects, meta: answer.meta };
}
