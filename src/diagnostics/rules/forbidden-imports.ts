// `unresolved: 'error'`.
import type { Rule } from '../facts/facts.js';
import { findingsFor } from '../facts/failure-findings.js';
import { notice } from '../fixes/finding.js';
import { guarded } from '../fixes/guarded.js';

export const find: Rule = ({ forbidden }, verifier) => {
  const names = [...new Set(forbidden.map(({ request }) => request.specifier))];
  if (names.length === 0) return [];
  const cause = `${names.length} ${names.length === 1 ? 'import' : 'imports'} would be left external, and \`unresolved\` is 'error'`;
  const parts = guarded(() => findingsFor(verifier, forbidden));
  return [
    {
      ...notice('UNRESOLVED_IMPORTS', cause, ...(parts ? [] : names)),
      level: 'error',
      opensList: true,
      parts
    }
  ];
};
