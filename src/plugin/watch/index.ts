export { Watcher } from './watcher.js';
