import type { JsonObject } from './json.js';
import type { KeyMatch, MapField } from './subpath-map.js';

export const MAX_CONDITION_DEPTH = 100;

export type Target =
  /** A decoded path inside the package, starting with "./". */
  | { kind: 'path'; value: string }
  | { kind: 'package'; value: string }
  | { kind: 'invalid-target'; value: unknown }
  | { kind: 'invalid-subpath' }
  | { kind: 'too-deep' }
  | { kind: 'blocked' };

const FORBIDDEN_SEGMENT = /(?:^|[/\\])(?:\.\.?|node_modules)(?:[/\\]|$)/i;
const ENCODED_SEPARATOR = /%2f|%5c/i;
const NEEDS_URL_RULES = /[%\\?#]/;
const URL_SCHEME = /^[a-z][a-z\d+.-]*:/i;

const BLOCKED: Target = { kind: 'blocked' };
const INVALID_SUBPATH: Target = { kind: 'invalid-subpath' };

function hasForbiddenSegment(text: string): boolean {
  const decodeByte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  // Encoded separators stay: they have an error of their own.
  return FORBIDDEN_SEGMENT.test(
    text.includes('%') ? text.replace(/%(?!2f|5c)([\da-f]{2})/gi, decodeByte) : text
  );
}

export function decodePath(encoded: string): string | undefined {
  if (ENCODED_SEPARATOR.test(encoded)) return undefined;
  try {
    return decodeURIComponent(encoded).replaceAll('\\', '/');
  } catch {
    return undefined;
  }
}

function namesPackage(target: string): boolean {
  if (target === '' || target.startsWith('../') || target.startsWith('/')) return false;
  return target.startsWith('node:') || !URL_SCHEME.test(target);
}

/** Node's PACKAGE_TARGET_RESOLVE for the value of one key. */
export class TargetSearch {
  /** The conditions that led to the target, outermost first. */
  readonly taken: string[] = [];
  /** Whether an inactive `node` condition came before the target. */
  skippedNode: boolean = false;

  constructor(
    private readonly field: MapField,
    private readonly match: KeyMatch,
    private readonly conditions: ReadonlySet<string>
  ) {}

  /** Undefined means that no condition matches. */
  run(): Target | undefined {
    return this.visit(this.match.value, 0);
  }

  private visit(value: unknown, depth: number): Target | undefined {
    if (typeof value === 'string') return this.visitString(value);
    if (value === null) return BLOCKED;
    if (typeof value !== 'object') return { kind: 'invalid-target', value };
    if (depth >= MAX_CONDITION_DEPTH) return { kind: 'too-deep' };
    return Array.isArray(value)
      ? this.visitFallbacks(value, depth)
      : this.visitConditions(value as JsonObject, depth);
  }

  private visitConditions(branches: JsonObject, depth: number): Target | undefined {
    for (const condition in branches) {
      if (this.conditions.has(condition)) {
        const length = this.taken.length;
        this.taken.push(condition);
        const target = this.visit(branches[condition], depth + 1);
        if (target !== undefined) return target;
        this.taken.length = length;
      } else if (condition === 'node') {
        this.skippedNode = true;
      }
    }
    return undefined;
  }

  private visitFallbacks(fallbacks: readonly unknown[], depth: number): Target | undefined {
    let lastRefusal = fallbacks.length === 0 ? BLOCKED : undefined;
    const length = this.taken.length;
    for (const fallback of fallbacks) {
      this.taken.length = length;
      const target = this.visit(fallback, depth + 1);
      if (target === undefined) continue;
      if (target.kind !== 'invalid-target' && target.kind !== 'blocked') return target;
      lastRefusal = target;
    }
    return lastRefusal;
  }

  private visitString(target: string): Target {
    if (!target.startsWith('./')) {
      const isPackage = this.field === 'imports' && namesPackage(target);
      return isPackage
        ? { kind: 'package', value: this.fill(target) }
        : { kind: 'invalid-target', value: target };
    }
    if (hasForbiddenSegment(target.slice(2))) return { kind: 'invalid-target', value: target };
    const { rest } = this.match;
    if (rest === undefined && !NEEDS_URL_RULES.test(target)) return { kind: 'path', value: target };
    if (rest !== undefined && hasForbiddenSegment(rest)) return INVALID_SUBPATH;

    const value = decodePath(this.fill(target.replace(/[?#].*/s, '')));
    // Two harmless halves can still join into "..".
    return value === undefined || `${value}/`.includes('/../') ? INVALID_SUBPATH : { kind: 'path', value };
  }

  private fill(target: string): string {
    const { key, rest } = this.match;
    if (rest === undefined) return target;
    return key.endsWith('/') && !key.includes('*') && target.endsWith('/')
      ? target + rest
      : target.split('*').join(rest);
  }
}
