// Under `platform`, a package's late `require()` of what is not installed stays a call.
import type { Rule } from '../facts/facts.js';
import { describeByImporter } from '../failures/builtins.js';
import { notice } from '../fixes/finding.js';
import { quote } from '../fixes/text.js';

export const find: Rule = ({ graph, notes }, verifier) => {
  const kept = notes.absentRequires.filter(({ importer = '' }) => graph.isBundled(importer));
  if (kept.length === 0) return [];
  const lines = describeByImporter(
    verifier,
    kept.map(({ importer, specifier }) => [importer, quote(specifier)]),
    'required by'
  );
  const cause = 'These could not be resolved, so each `require()` stays a call that fails if it runs';
  const advice = 'If you use the feature that needs one, install it and build again.';
  return [{ ...notice('ERR_MODULE_NOT_FOUND', cause, ...lines, advice), opensList: true }];
};
