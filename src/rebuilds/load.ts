import type * as watch from './watcher.js';

export const loadWatch = (): typeof watch => require('./watch.cjs');
