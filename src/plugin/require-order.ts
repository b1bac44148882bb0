import type { PluginContext } from 'rollup';
import { visitNames } from './syntax-tree.js';

/**
 * The commonjs plugin wraps a plain script only if it is required by the time it is transformed. Upstream
 * answers more slowly than a file is read, so a script that is imported no deeper than its requirer is always
 * transformed first. We answer sooner, and keep that order by holding the answer to such a `require()`.
 */
export class RequireOrder {
  /** How many imports lie between an entry and each module. */
  private readonly depths: Map<string, number> = new Map();
  /** The depth of each module that has only been imported so far. */
  private readonly importDepths: Map<string, number> = new Map();
  private readonly holds: Map<string, { over: Promise<void>; release(): void }> = new Map();
  private readonly readSource: (id: string) => string | undefined;

  constructor(readSource: (id: string) => string | undefined) {
    this.readSource = readSource;
  }

  /** A module that asks about its own imports may wait for its requirer, so nothing may wait for it. */
  noteActivity(id: string | undefined): void {
    if (this.holds.size > 0 && id !== undefined) this.holds.get(id)?.release();
  }

  /** Notes an answer, and gives what it must wait for, if anything. */
  noteAnswer(
    context: PluginContext,
    id: string,
    importer: string | undefined,
    isRequire: boolean
  ): Promise<void> | undefined {
    const importerDepth = importer === undefined ? -1 : (this.depths.get(importer) ?? Infinity);
    if (!this.depths.has(id)) {
      this.depths.set(id, importerDepth + 1);
      if (!isRequire) this.importDepths.set(id, importerDepth + 1);
    }
    if (!isRequire) return undefined;
    const depth = this.importDepths.get(id);
    if (depth === undefined || depth > importerDepth || id === importer) return this.holds.get(id)?.over;
    this.importDepths.delete(id);
    return context.getModuleInfo(id)?.code === null && !this.mayRequire(context, id)
      ? this.hold(context, id)
      : undefined;
  }

  /** Such a module is CommonJS whoever comes first, and could be part of a cycle. */
  private mayRequire(context: PluginContext, id: string): boolean {
    let isUsed = false;
    try {
      const code = this.readSource(id);
      if (!code?.includes('require')) return false;
      visitNames(
        context.parse(code, { allowReturnOutsideFunction: true }),
        (name) => (isUsed ||= name === 'require')
      );
    } catch {
      return true;
    }
    return isUsed;
  }

  private hold(context: PluginContext, id: string): Promise<void> {
    let resolve: () => void;
    const over = new Promise<void>((settle) => (resolve = settle));
    const release = (): void => {
      this.holds.delete(id);
      resolve();
    };
    this.holds.set(id, { over, release });
    context.load({ id }).then(release, release);
    return over;
  }
}
