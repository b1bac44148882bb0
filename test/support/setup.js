import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { afterAll, afterEach } from 'vitest';
import { diagnosticErrors } from './diagnostic-errors.js';
import { removeTrees } from './tree.js';

// Vitest sets it to "test", which would switch the `development` condition on.
delete process.env.NODE_ENV;

const noteError = (error) => diagnosticErrors.push(error);
subscribe('node-resolve:diagnostic-error', noteError);
// Mutation testing runs all files in one process.
afterAll(() => void unsubscribe('node-resolve:diagnostic-error', noteError));

const home = process.cwd();
afterEach(() => {
  process.chdir(home);
  removeTrees();
  const [error] = diagnosticErrors.splice(0);
  if (error) throw error;
});
