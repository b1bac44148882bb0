// The steps that only `tsconfig`, `externals` and `fallback` call for. A default build does not load them.
export { isDeclaredExternal, leaveExternal, specifierOfInstalled } from './externals.js';
export { fallBack } from './fallback.js';
export { resolveThroughProjects } from './load-through-project.js';
export { createProjects } from './locate-config.js';
