export { barrelsPlugins } from './barrels-plugin.js';
export { countSkippable } from './suggestion.js';
