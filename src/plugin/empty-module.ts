import type { LoadResult } from 'rollup';
import { type HostContext, isRolldown } from './context.js';

export const EMPTY_ID = '\0node-resolve:empty.js';
const EMPTY_CODE = 'export default {};';

/**
 * What the browser field's `false` leads to. Named imports need `syntheticNamedExports`, but that adds a
 * helper to the bundle of a `require()`, so it is on only once an `import` has led here.
 */
export class EmptyModule {
  private isImported: boolean = false;

  noteImport(context: HostContext): void {
    this.isImported = true;
    const module = isRolldown(context) ? undefined : context.getModuleInfo?.(EMPTY_ID);
    if (module) module.syntheticNamedExports = true;
  }

  isStale(cachedAsSynthetic: boolean | string): boolean {
    return this.isImported && !cachedAsSynthetic;
  }

  load(context: HostContext | undefined): LoadResult {
    // Rolldown has no synthetic exports, and reads any name from CommonJS.
    if (context && isRolldown(context) && !('viteVersion' in (context.meta ?? {})))
      return 'module.exports = {};';
    return this.isImported ? { code: EMPTY_CODE, syntheticNamedExports: true } : EMPTY_CODE;
  }
}
