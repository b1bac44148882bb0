export { Advisor, type Chunk } from './reporter.js';
