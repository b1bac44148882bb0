export { legacyResolve as default, legacyResolve as nodeResolve } from './api.cjs';
