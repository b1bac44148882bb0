import type * as watch from './index.js';

export const loadWatch = (): typeof watch => require('./watch.cjs');
