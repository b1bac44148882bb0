import type * as optional from './optional-steps.js';

let steps: typeof optional | undefined;

export const optionalSteps = (): typeof optional =>
  (steps ??= require('./optional-steps.js') as typeof optional);
