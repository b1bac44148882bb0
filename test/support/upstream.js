import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { nodeResolve as upstream } from 'upstream';
import { expect } from 'vitest';
import { build } from './rollup.js';

export async function outputOf(plugins, options) {
  const { code, warnings, error } = await build(plugins, options);
  return error ? { fails: true } : { code, warnings: warnings.map(({ code }) => code) };
}

export async function expectUpstreamsOutput(options, others = () => [], inputOptions = {}, rounds = 1) {
  const wanted = await outputOf([upstream(options), ...others()], inputOptions);
  for (let round = 0; round < rounds; round++) {
    expect(await outputOf([nodeResolve(options), ...others()], inputOptions)).toEqual(wanted);
  }
  return wanted;
}

/** Builds with both plugins, and insists on the same code. */
export async function buildLikeUpstream(others = () => [], options = {}) {
  const ours = await build([nodeResolve(), ...others()], options);
  const theirs = await build([upstream(), ...others()], options);
  expect(ours.error).toBeUndefined();
  expect(ours.code).toBe(theirs.code);
  expect(ours.warnings.length).toBe(theirs.warnings.length);
  return ours;
}
