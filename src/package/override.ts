// Lays the `manifest` of a `packages` override over a package.json.
import { loadDeepmerge } from '../libraries/load.js';
import { isPlainObject } from '../options/check.js';
import { isJsonObject, type JsonObject } from './json.js';

/** `exports` as an object of subpaths, however it is written. */
function asSubpaths(exports: unknown): JsonObject {
  if (exports === undefined || exports === null) return {};
  const isMap = isJsonObject(exports) && Object.keys(exports).every((key) => key.startsWith('.'));
  return isMap ? exports : { '.': exports };
}

function removeNulls(merged: Record<string, unknown>, override: JsonObject): void {
  for (const [key, value] of Object.entries(override)) {
    if (value === null) Reflect.deleteProperty(merged, key);
    else if (isJsonObject(value) && isJsonObject(merged[key])) removeNulls(merged[key], value);
  }
}

/** Objects are merged, and lists are replaced. */
export const mergeObjects = (old: JsonObject, given: JsonObject): Record<string, unknown> =>
  loadDeepmerge()<Record<string, unknown>>(old, given, { isMergeableObject: isPlainObject });

export function overrideManifest(json: JsonObject, override: JsonObject): JsonObject {
  const { exports, imports, ...others } = override;
  const given = Object.fromEntries(Object.entries(others).filter(([, value]) => value !== undefined));
  const merged = mergeObjects(json, given);
  removeNulls(merged, given);
  // The order of conditions matters, so a subpath's target is replaced whole. There, `null` hides the subpath.
  if (exports !== undefined)
    merged.exports = exports && { ...asSubpaths(json.exports), ...asSubpaths(exports) };
  if (imports !== undefined) merged.imports = imports && { ...(json.imports as object), ...imports };
  return merged;
}
