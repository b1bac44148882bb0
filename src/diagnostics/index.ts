export {
  describeShadowedPackage,
  diagnoseBrowserBranches,
  diagnoseBuiltins,
  diagnoseScriptBundle
} from './failures/builtins.js';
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
export { diagnoseFailure, describeFailure, describeFailureWithFixes } from './failures/failure.js';
export { findCaseMismatches } from './bundle/letter-case.js';
export { diagnoseMissingExport } from './bundle/missing-export.js';
export { diagnoseOptions } from './options.js';
export { describeSteps, describeTrace } from './trace.js';
export { Verifier } from './verifier.js';
export { findLibraryMistakes, type LibraryOutput } from './bundle/library.js';
export { type GraphModule, ModuleGraph } from './bundle/module-graph.js';
export { diagnoseNativeAddon } from './bundle/native-addon.js';
export { type Diagnostic, diagnosticOf } from './diagnostic.js';
export { type Log, log } from './text.js';
export type { Diagnosis } from './fix.js';
