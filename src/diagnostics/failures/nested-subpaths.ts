// `"exports": { "import": { ".": …, "./a": … } }` has its subpaths inside a condition, where Node never looks for them.
import { isJsonObject } from '../../package/json.js';
import { leavesOf } from '../../package/map-leaves.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { type Diagnosis, option } from '../fixes/fix.js';
import type { Verifier } from '../fixes/verifier.js';

export const isSubpathKey = (key: string): boolean => key[0] === '.' || key[0] === '#';

/** What a value says of one subpath, under its conditions. */
function targetOf(value: unknown, subpath: string): unknown {
  if (!isJsonObject(value)) return subpath === '.' ? value : undefined;
  if (Object.hasOwn(value, subpath)) return value[subpath];
  const branches = Object.entries(value).map(([key, inner]) => [
    key,
    isSubpathKey(key) ? undefined : targetOf(inner, subpath)
  ]);
  const taken = branches.filter(([, target]) => target !== undefined);
  return taken.length > 0 ? Object.fromEntries(taken) : undefined;
}

export function diagnoseNestedSubpaths(
  verifier: Verifier,
  request: ResolveRequest,
  { manifest, field }: MapCause
): Omit<Diagnosis, 'cause'> | undefined {
  const [value, name] = [manifest.json[field], verifier.nameOf(manifest)];
  const paths = leavesOf(value).map(({ conditions }) => conditions);
  if (!paths.some((keys) => keys.findIndex(isSubpathKey) > 0)) return undefined;
  const subpaths = new Set([
    ...(field === 'exports' ? ['.'] : []),
    ...paths.flatMap((keys) => keys.find(isSubpathKey) ?? [])
  ]);
  const mended = Object.fromEntries(
    [...subpaths].map((subpath) => [subpath, targetOf(value, subpath) ?? null])
  );
  return {
    notes: ['Its subpaths are nested inside a condition, but must be on top, each with its own conditions.'],
    fixes: verifier.verified(request, [
      name !== undefined && option('packages', { [name]: { manifest: { [field]: mended } } })
    ])
  };
}
