// The part that is loaded on first use.
export { describeSkippableModules, describeStall } from './bundle/barrels.js';
export { findLibraryMistakes } from './bundle/library.js';
export { describeMistakes } from './bundle/mistakes.js';
export { ModuleGraph } from './bundle/module-graph.js';
export {
  describeIgnoredConfig,
  describeIgnoredManifest,
  describeJailedFile,
  describeUnreadablePackage
} from './bundle/notices.js';
export { describeShadowedPackage } from './failures/builtins.js';
export { describeFailure } from './failures/failure.js';
export { diagnoseOptions } from './options.js';
export { Reporter } from './reporter.js';
export { describeSteps, describeTrace } from './trace.js';
