export { describeShadowedPackage, diagnoseBuiltins } from './builtins.js';
export {
  adviseNodeCondition,
  describeIgnoredConfig,
  describeIgnoredManifest,
  describeJailBreak,
  describeJailedFile,
  describeUnmetPackage,
  describeUnreadablePackage
} from './bundle.js';
export { findDuplicates } from './duplicates.js';
export { adviceOf, adviseOnFailure, describeFailure, explainFailure } from './failure.js';
export { findCaseMismatches } from './letter-case.js';
export { diagnoseMissingExport } from './missing-export.js';
export { adviseOnOptions } from './options.js';
export { describeSteps, describeTrace } from './trace.js';
export { Trial } from './trial.js';
export type { GraphModule } from './duplicates.js';
export type { Advice } from './failure.js';
export type { Log } from './text.js';
