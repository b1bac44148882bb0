export { describeShadowedPackage, diagnoseBuiltins } from './failures/builtins.js';
export {
  diagnoseNodeCondition,
  describeIgnoredConfig,
  describeIgnoredManifest,
  describeJailBreak,
  describeJailedFile,
  describeUnmetPackage,
  describeUnreadablePackage
} from './bundle/notices.js';
export { findDuplicates } from './bundle/duplicates.js';
export {
  diagnosticOf,
  diagnoseFailure,
  describeFailure,
  describeFailureWithFixes
} from './failures/failure.js';
export { findCaseMismatches } from './bundle/letter-case.js';
export { diagnoseMissingExport } from './bundle/missing-export.js';
export { diagnoseOptions } from './options.js';
export { describeSteps, describeTrace } from './trace.js';
export { Verifier } from './verifier.js';
export type { GraphModule } from './bundle/duplicates.js';
export type { Diagnostic } from './failures/failure.js';
export type { Log } from './text.js';
