// What the files behind a barrel say on the disk, which costs about a tenth of loading them.
import type { PluginContext } from 'rollup';
import type { TrackedFs } from '../cache/tracked-fs.js';
import { isFatalError } from '../fs/fatal-error.js';
import { ModuleInterface } from '../syntax/module-interface.js';
import { SCRIPT } from './waiting.js';

export class Files {
  private readonly interfaces: Map<string, ModuleInterface | undefined> = new Map();

  constructor(
    private readonly context: PluginContext,
    private readonly fs: TrackedFs
  ) {}

  /** Undefined unless it is a script that can be read. */
  interfaceOf(file: string): ModuleInterface | undefined {
    if (!this.interfaces.has(file)) {
      const code = SCRIPT.test(file) ? this.read(file) : undefined;
      this.interfaces.set(
        file,
        code === undefined ? undefined : new ModuleInterface(code, this.context.parse)
      );
    }
    return this.interfaces.get(file);
  }

  private read(file: string): string | undefined {
    try {
      const code = this.fs.readCode(this.fs.nodeAt(file));
      // Rollup watches only the files that it reads itself.
      if (code !== undefined) this.context.addWatchFile(file);
      return code;
    } catch (error) {
      // The file is then loaded, and the host reports it.
      if (isFatalError(error)) return undefined;
      throw error;
    }
  }
}
