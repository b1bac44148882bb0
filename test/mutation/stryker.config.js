// `npm run mutate -- barrels` takes one folder of src/, and `-- diagnostics/platform.ts` one file.
const only = process.env.MUTATE;

export default {
  mutate: only
    ? [only.includes('.ts') ? `src/${only}` : `src/${only}/**/*.ts`]
    : ['src/{cache,rebuilds,resolver}/*.ts', 'src/fs/{content-cache,file-system,file-version,listing}.ts'],
  testRunner: 'vitest',
  plugins: [import.meta.resolve('@stryker-mutator/vitest-runner')],
  vitest: { configFile: 'test/mutation/vitest.config.js', related: false },
  ignorePatterns: ['/bench', '/test/hosts'],
  ignoreStatic: true,
  disableTypeChecks: false,
  // The words of a message are no answer.
  mutator: { excludedMutations: ['StringLiteral'] },
  reporters: ['clear-text', 'progress-append-only'],
  clearTextReporter: { logTests: false, reportTests: false, allowColor: false },
  incremental: true,
  incrementalFile: 'test/mutation/.cache/results.json',
  tempDirName: 'test/mutation/.cache/sandbox',
  dryRunTimeoutMinutes: 15
};
