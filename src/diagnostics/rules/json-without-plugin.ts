import type { Rule } from '../facts/facts.js';
import { diagnoseUnreadableFile } from '../failures/unreadable-file.js';

/** Most JSON is a syntax error to Rollup. A list is valid JavaScript, which exports nothing. */
export const find: Rule = ({ host, problem }, verifier) => {
  const file = problem?.code === 'MISSING_EXPORT' ? problem.exporter : (problem?.loc?.file ?? problem?.id);
  // The commonjs plugin parses first, and Rollup wraps its error.
  const code = String(problem?.pluginCode ?? problem?.code);
  const isUnread = ['MISSING_EXPORT', 'PARSE_ERROR'].includes(code) && file?.endsWith('.json');
  return isUnread && host.lacksPlugin('json')
    ? [diagnoseUnreadableFile(verifier, 'json', file as string)]
    : [];
};
