import { afterEach } from 'vitest';
import { removeTrees } from './tree.js';

// Vitest sets it to "test", which would switch the `development` condition on.
delete process.env.NODE_ENV;

const home = process.cwd();
afterEach(() => {
  process.chdir(home);
  removeTrees();
});
