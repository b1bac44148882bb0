import type { Settings } from '../options/settings.js';
import type { Step } from './context.js';
import { NOT_FOUND, type Outcome, type ResolveRequest, unresolved } from './outcome.js';
import { isBuiltin, withoutNodePrefix } from './specifier.js';

/** A key that names a built-in stands for both of its spellings. */
export function fallbackKeyFor(fallback: Settings['fallback'], name: string): string | undefined {
  if (fallback === undefined) return undefined;
  const other = name.startsWith('node:') ? withoutNodePrefix(name) : `node:${name}`;
  if (fallback.has(name)) return name;
  return isBuiltin(withoutNodePrefix(name)) && fallback.has(other) ? other : undefined;
}

/** Applies the `fallback` option to a built-in, or to an import that would stay unresolved. */
export function fallBack(
  { fallback }: Settings,
  { specifier, isRequire, isEntry }: ResolveRequest,
  outcome: Outcome,
  steps: Step[] | undefined,
  resolveTarget: (target: ResolveRequest) => Outcome
): Outcome {
  const isOpen =
    outcome.kind === 'builtin' || (outcome.kind === 'unresolved' && outcome.cause.reason !== 'fatal');
  if (fallback === undefined || !isOpen || isEntry) return outcome;
  const key = fallbackKeyFor(fallback, outcome.kind === 'builtin' ? outcome.id : specifier);
  if (key === undefined) return outcome;
  const target = fallback.get(key) as string | false;
  steps?.push({ step: 'key', field: 'fallback', key, conditions: [], target });
  if (target === false) return { kind: 'empty' };
  const replacement = resolveTarget({ specifier: target, importer: undefined, isRequire, isEntry });
  if (replacement.kind !== 'unresolved') return replacement;
  // With no package of that name, one built-in may stand in for another.
  if (isBuiltin(target) && withoutNodePrefix(target) !== withoutNodePrefix(key))
    return { kind: 'builtin', id: target, shadowed: undefined };
  return unresolved(NOT_FOUND, { reason: 'no-fallback', key, target, failure: replacement });
}
