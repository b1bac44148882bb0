import type { Rule } from '../facts/facts.js';
import { notice } from '../fixes/finding.js';

export const findJailBreaks: Rule = ({ graph, notes, resolver }) =>
  [...notes.failures.values()]
    .flat()
    .flatMap(({ request, outcome: { cause } }) =>
      cause.reason === 'jail' && request.importer !== undefined && graph.has(cause.file.path)
        ? notice(
            'OUTSIDE_JAIL',
            `${cause.file.path} is outside \`jail\` (${resolver.settings.jail}), but is in the bundle`,
            'Rollup itself resolves the relative and absolute paths that plugins decline. List the file in `external` to keep it out.'
          )
        : []
    );
