import path from 'node:path';
import { defineConfig } from 'vitest/config';

const project = (name, include, testTimeout) => ({
  extends: true,
  test: { name, include, testTimeout, hookTimeout: testTimeout }
});

export default defineConfig({
  root: path.join(import.meta.dirname, '..'),
  test: {
    setupFiles: ['test/support/setup.js'],
    // The tests run the built files just as Node loads them.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      project(
        'unit',
        ['test/unit/*.test.js', 'test/properties/*.test.js'],
        process.env.LONG ? 1_800_000 : 60_000
      ),
      project('hosts', ['test/hosts/*.test.js'], 240_000),
      project('system', ['test/system/*.test.js'], 240_000)
    ]
  }
});
