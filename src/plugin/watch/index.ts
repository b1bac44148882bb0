export { CachedModules } from './cached-modules.js';
export { Watcher } from './watcher.js';
