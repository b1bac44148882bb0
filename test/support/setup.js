import { subscribe } from 'node:diagnostics_channel';
import { afterEach } from 'vitest';
import { diagnosticErrors } from './diagnostic-errors.js';
import { removeTrees } from './tree.js';

// Vitest sets it to "test", which would switch the `development` condition on.
delete process.env.NODE_ENV;

subscribe('node-resolve:diagnostic-error', (error) => diagnosticErrors.push(error));

const home = process.cwd();
afterEach(() => {
  process.chdir(home);
  removeTrees();
  const [error] = diagnosticErrors.splice(0);
  if (error) throw error;
});
