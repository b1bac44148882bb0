import type * as api from '../../types/api.cjs';

export const DEFAULTS: Omit<typeof api.DEFAULTS, 'customResolveOptions'> = {
  dedupe: [],
  extensions: ['.mjs', '.js', '.json', '.node'],
  resolveOnly: [],
  moduleDirectories: ['node_modules'],
  modulePaths: [],
  ignoreSideEffectsForRoot: false,
  allowExportsFolderMapping: true
};

Object.values(DEFAULTS).forEach(Object.freeze);
Object.freeze(DEFAULTS);
