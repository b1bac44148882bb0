import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { aLibrary, checkLibrary } from '../support/libraries.js';
import { samples } from '../support/seeded.js';

async function build(options, format) {
  const logs = [];
  const bundle = await rollup({
    input: 'src/main.js',
    plugins: [nodeResolve(options), commonjs()],
    onLog: (_level, log) => logs.push(log.message)
  });
  await bundle.write({ format, file: format === 'es' ? 'dist/main.mjs' : 'dist/main.cjs' });
  return logs;
}

test('an installed library does what Node does with its source, or its author is told', async () => {
  const libraries = samples(aLibrary, 40);
  let alike = 0;
  for (const library of libraries) alike += await checkLibrary(library, build);
  // A warning for every library would pass the rest.
  expect(alike / (2 * libraries.length)).toBeGreaterThan(0.7);
});
