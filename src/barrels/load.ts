import type * as barrels from './barrels-plugin.js';

export const loadBarrels = (): typeof barrels => require('./barrels.cjs');
