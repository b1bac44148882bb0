import { expect, test } from 'vitest';
import { stage } from '../support/stage.js';
import { link } from '../support/tree.js';
import { hostPath } from './programs.js';

test.each([
  [
    'util',
    "import util from 'util'; function A() {} util.inherits(A, Object); console.log(util.format('%s', 'ok'));"
  ],
  ['node:util/types', "import { isMap } from 'node:util/types'; console.log(isMap(new Map()) && 'ok');"]
])(
  "the fix for %s in a browser build ends in a bundle that runs without Node's globals",
  async (specifier, code) => {
    const situation = {
      specifier,
      files: { 'src/main.js': code },
      options: { browser: true, preferBuiltins: false },
      fetch: (name) => ({ [`node_modules/${name}`]: link(hostPath(name)) }),
      runsIn: 'browser'
    };
    const { fixes } = await stage(situation);
    expect(fixes).toHaveLength(1);
    expect(await stage(situation, fixes[0])).toMatchObject({ logs: [], printed: 'ok' });
  }
);
