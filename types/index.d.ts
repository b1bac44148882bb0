export { createResolver, DEFAULTS, nodeResolve, nodeResolve as default } from './api.cjs';
export type { PackageInfo, RollupNodeResolveOptions } from './api.cjs';
