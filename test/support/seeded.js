import fc from 'fast-check';

/** `LONG=1` multiplies the runs by 25, and `SEED=n` picks other inputs. */
export const samples = (arbitrary, runs) =>
  fc.sample(arbitrary, {
    seed: Number(process.env.SEED ?? 1610),
    numRuns: process.env.LONG ? runs * 25 : runs
  });

export const oneOf = (...values) => fc.constantFrom(...values);

/** An object that has each of the fields only sometimes. */
export const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
