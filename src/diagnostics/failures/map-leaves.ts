import { isJsonObject } from '../../package/json.js';
import { MAX_CONDITION_DEPTH } from '../../package/target.js';

export interface Leaf {
  conditions: readonly string[];
  target: string;
}

/** Every target in the value of an `exports` or `imports` key, with the conditions that lead to it. */
export function leavesOf(value: unknown, conditions: readonly string[] = [], depth: number = 0): Leaf[] {
  if (typeof value === 'string') return [{ conditions, target: value }];
  if (depth >= MAX_CONDITION_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => leavesOf(item, conditions, depth + 1));
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([condition, inner]) =>
    leavesOf(inner, [...conditions, condition], depth + 1)
  );
}
