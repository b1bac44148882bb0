export {
  adviseNodeCondition,
  describeIgnoredManifest,
  describeJailBreak,
  describeJailedFile,
  describeShadowedPackage,
  describeUnreadablePackage
} from './bundle.js';
export { findDuplicates } from './duplicates.js';
export { describeFailure, explainFailure } from './failure.js';
export { findCaseMismatches } from './letter-case.js';
export { adviseOnOptions } from './options.js';
export { describeSteps, describeTrace } from './trace.js';
export type { Success } from './bundle.js';
export type { Log } from './text.js';
