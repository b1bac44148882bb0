export type { Project } from './project.js';
export { Projects } from './projects.js';
