export { Advisor, type Chunk } from './advisor.js';
