import { failedFileOf, type Rule } from '../facts/facts.js';
import { diagnoseUnreadableFile } from '../failures/unreadable-file.js';

/** Most JSON is a syntax error to Rollup. A list is valid JavaScript, which exports nothing. */
export const find: Rule = (facts, verifier) => {
  const file = failedFileOf(facts);
  return file?.endsWith('.json') ? [diagnoseUnreadableFile(verifier, 'json', file)] : [];
};
