import config from '../../vitest.config.js';

const [source] = config.test.projects;
const BARREL_TESTS = '**/*barrel*.test.js';
const isBarrels = process.env.MUTATE?.startsWith('barrels');

/** Stryker asks for threads, in which a test cannot change the working directory. */
const forks = {
  name: 'forks',
  configResolved: ({ test }) => void (test.pool = 'forks'),
  configureVitest: ({ project }) => void (project.config.pool = 'forks')
};

export default {
  ...source,
  plugins: [...source.plugins, forks],
  test: {
    ...source.test,
    // Loading the source anew for each file of tests would take most of a mutant's time.
    isolate: false,
    // These read the source as text, or take too long for each mutant.
    exclude: ['**/architecture.test.js', '**/*-oracle.test.js', ...(isBarrels ? [] : [BARREL_TESTS])],
    ...(isBarrels && { include: [`test/{layers,features,properties}/${BARREL_TESTS}`] })
  }
};
