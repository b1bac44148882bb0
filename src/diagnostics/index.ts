// The part that is loaded on first use.
export { Decider } from './decide.js';
export { findUnreadableManifest } from './failures/broken-manifest.js';
export { findShadowedPackage } from './failures/builtins.js';
export { findFailure } from './failures/failure.js';
export { offersPlatform } from './fixes/branches.js';
export { notice } from './fixes/finding.js';
export { group, PLATFORM_KEY } from './grouping.js';
export { ignoredConfig, ignoredManifest } from './failures/ignored-files.js';
export { describeSteps, findSteps } from './trace.js';
export { word, wordGroup } from './wording.js';
