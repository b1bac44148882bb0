import type * as barrels from './index.js';

export const loadBarrels = (): typeof barrels => require('./barrels.cjs');
