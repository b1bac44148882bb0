export { externalsPlugin } from './externals-plugin.js';
export { withKeptRequires } from './kept-requires.js';
