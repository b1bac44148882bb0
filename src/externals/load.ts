import type * as externals from './index.js';

export const loadExternals = (): typeof externals => require('./externals.cjs');
