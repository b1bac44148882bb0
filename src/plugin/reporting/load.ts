import type * as reporting from './index.js';

export const loadReporting = (): typeof reporting => require('./reporting.cjs');
