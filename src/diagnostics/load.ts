import type * as diagnostics from './index.js';

export type Diagnostics = typeof diagnostics;

export const loadDiagnostics = (): Diagnostics => require('./diagnostics.cjs');
