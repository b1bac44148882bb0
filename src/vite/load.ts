import type * as vite from './adapter.js';

export const loadVite = (): typeof vite => require('./vite.cjs');
