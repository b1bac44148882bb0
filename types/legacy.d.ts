export { legacyResolve as default, legacyResolve as nodeResolve } from './api.cjs';
export type { LegacyOptions, NodeResolvePlugin } from './api.cjs';
