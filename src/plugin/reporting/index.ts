export { Reporter, type Chunk } from './reporter.js';
