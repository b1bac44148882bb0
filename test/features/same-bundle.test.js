import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { test } from 'vitest';
import { plant } from '../support/tree.js';
import { expectUpstreamsOutput } from '../support/upstream.js';

const BUILDS = JSON.parse(fs.readFileSync(new URL('../../fixtures/builds.json', import.meta.url), 'utf8'));

test.each(BUILDS.filter(({ prints }) => !prints))(
  '$id',
  async ({ files, options, commonjs: isMixed, repeat }) => {
    plant(files);
    await expectUpstreamsOutput(options, () => [isMixed && commonjs()], { input: 'main.js' }, repeat);
  }
);
