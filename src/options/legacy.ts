import path from 'node:path';
import type { LegacyOptions, RollupNodeResolveOptions } from '../../types/api.cjs';
import { toList } from './preferences.js';
import { optionError } from './check.js';

export function translateLegacyOptions(legacy: LegacyOptions): RollupNodeResolveOptions {
  const { module, jsnext, main, only, customResolveOptions, ...current } = legacy;
  const options: RollupNodeResolveOptions = current;

  if (module !== undefined || jsnext !== undefined || main !== undefined) {
    if (options.mainFields) throw optionError('Use either `mainFields` or `module`, `jsnext` and `main`.');
    options.mainFields = toList([
      (module ?? true) && 'module',
      jsnext && 'jsnext:main',
      (main ?? true) && 'main'
    ]);
  }
  if (only) options.resolveOnly = only;

  const { moduleDirectory, ...otherCustomOptions } = customResolveOptions ?? {};
  options.customResolveOptions = otherCustomOptions;
  if (moduleDirectory) {
    // The older plugin took paths as well as names here.
    const folders = toList(moduleDirectory);
    const isName = (folder: string): boolean => path.basename(folder) === folder;
    options.moduleDirectories = folders.filter(isName);
    options.modulePaths = [...folders.filter((folder) => !isName(folder)), ...toList(options.modulePaths)];
  }
  return options;
}
