import fc from 'fast-check';

/** `SHARE=0.5` makes half of the runs, and `LONG=1` 25 times as many. */
export const SHARE = process.env.LONG ? 25 : Number(process.env.SHARE ?? 1);

/** `SEED=n` picks other inputs. */
export const samples = (arbitrary, runs) =>
  fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 1610), numRuns: Math.ceil(runs * SHARE) });

export const oneOf = (...values) => fc.constantFrom(...values);

/** An object that has each of the fields only sometimes. */
export const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
