import type * as vite from './index.js';

export const loadVite = (): typeof vite => require('./vite.cjs');
