// What Node itself would load, whatever the user's options choose for the bundle.
import { createSettings, type Settings } from '../options/settings.js';

const CONDITIONS = ['node', 'module-sync', 'default'];

/** Only the options that say where files are carry over. A new option stays out unless it is named here. */
export function settingsOfNode({ packageMap, rootDir, options: { fs } }: Settings): Settings {
  return {
    ...createSettings({
      rootDir,
      fs,
      packageMap,
      mainFields: ['main'],
      extensions: ['.js', '.json', '.node'],
      preferBuiltins: true
    }),
    importConditions: new Set([...CONDITIONS, 'import']),
    requireConditions: new Set([...CONDITIONS, 'require'])
  };
}
