import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { plant } from '../support/tree.js';

const BUILDS = JSON.parse(fs.readFileSync(new URL('../../fixtures/builds.json', import.meta.url), 'utf8'));

async function outputOf(plugins, options) {
  const { code, warnings, error } = await build(plugins, options);
  return error ? { fails: true } : { code, warnings: warnings.map(({ code }) => code) };
}

async function expectUpstreamsOutput(options, others = () => [], inputOptions = {}, rounds = 1) {
  const wanted = await outputOf([upstream(options), ...others()], inputOptions);
  for (let round = 0; round < rounds; round++) {
    expect(await outputOf([nodeResolve(options), ...others()], inputOptions)).toEqual(wanted);
  }
  return wanted;
}

test.each(BUILDS.filter(({ prints }) => !prints))(
  '$id',
  async ({ files, options, commonjs: isMixed, repeat }) => {
    plant(files);
    await expectUpstreamsOutput(options, () => [isMixed && commonjs()], { input: 'main.js' }, repeat);
  }
);
