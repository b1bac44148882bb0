import config from '../../vitest.config.js';

const [source] = config.test.projects;

/** Stryker asks for threads, in which a test cannot change the working directory. */
const forks = {
  name: 'forks',
  configResolved: ({ test }) => void (test.pool = 'forks'),
  configureVitest: ({ project }) => void (project.config.pool = 'forks')
};

export default {
  ...source,
  plugins: [...source.plugins, forks],
  // These read the source as text, or take too long for each mutant.
  test: { ...source.test, exclude: ['**/architecture.test.js', '**/*-oracle.test.js', '**/*barrel*.test.js'] }
};
