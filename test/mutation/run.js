// run.js [FOLDER or FILE in src/]
import { Stryker } from '@stryker-mutator/core';

// The configs are also read in processes of their own.
process.env.MUTATE = process.argv[2] ?? '';
await new Stryker({ configFile: 'test/mutation/stryker.config.js' }).runMutationTest();
