import type * as diagnostics from './index.js';

export const loadDiagnostics = (): typeof diagnostics => require('./diagnostics.cjs');
