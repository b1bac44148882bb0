export { describeShadowedPackage, diagnoseBuiltins } from './failures/builtins.js';
export {
  adviseNodeCondition,
  describeIgnoredConfig,
  describeIgnoredManifest,
  describeJailBreak,
  describeJailedFile,
  describeUnmetPackage,
  describeUnreadablePackage
} from './bundle/notices.js';
export { findDuplicates } from './bundle/duplicates.js';
export { adviceOf, adviseOnFailure, describeFailure, explainFailure } from './failures/failure.js';
export { findCaseMismatches } from './bundle/letter-case.js';
export { diagnoseMissingExport } from './bundle/missing-export.js';
export { adviseOnOptions } from './options.js';
export { describeSteps, describeTrace } from './trace.js';
export { Trial } from './verifier.js';
export type { GraphModule } from './bundle/duplicates.js';
export type { Advice } from './failures/failure.js';
export type { Log } from './text.js';
