export { barrelsPlugin } from './barrels-plugin.js';
export { suggestLazyBarrels } from './suggestion.js';
