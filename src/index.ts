export { DEFAULTS } from './options/table.js';
export { nodeResolve, nodeResolve as default } from './plugin/node-resolve.js';
export { createResolver } from './standalone/create-resolver.js';
