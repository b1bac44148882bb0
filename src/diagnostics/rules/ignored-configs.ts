import type { IgnoredConfig } from '../../tsconfig/read-config.js';
import type { Rule } from '../facts/facts.js';
import { ignoredConfig } from '../failures/ignored-files.js';

export const find: Rule = ({ failures, host, observations, problem }) => {
  // Inside an error, it is worth a word only beside a failed import.
  if (problem?.pluginCode === 'INVALID_TSCONFIG' || (host.diagnostics === 'inside' && failures.length === 0))
    return [];
  const isTold = ({ config, pathsKey }: IgnoredConfig): boolean =>
    failures.some(
      ({ outcome: { cause } }) =>
        cause.reason === 'no-alias' && cause.config === config && cause.pattern === pathsKey
    );
  return [...observations.ignoredConfigs.values()].filter((each) => !isTold(each)).map(ignoredConfig);
};
