export type { Chunk } from './graph-modules.js';
export { Reporter } from './reporter.js';
