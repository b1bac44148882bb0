export { configure } from './configure.js';
export { sourceOfPrebundled } from './prebundling.js';
export { steeringPlugin } from './steering-plugin.js';
export type { Bridge, ViteConfig, ViteEnvironment, ViteServer } from './types.js';
