export { Adapter } from './adapter.js';
export type { ViteConfig, ViteEnvironment, ViteServer, ViteUserConfig } from './types.js';
