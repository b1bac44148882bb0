// `unresolved: 'error'`. Tree-shaking may drop a built-in, as in `isNode ? new https.Agent() : null`, and only the
// output tells. So if no other import has failed, the error waits for it.
import { isBuiltin, withoutNodePrefix } from '../../resolver/specifier.js';
import type { Facts, Rule } from '../facts/facts.js';
import { findingsFor } from '../facts/failure-findings.js';
import type { Failure } from '../facts/notes.js';
import { type Finding, notice } from '../fixes/finding.js';
import { option } from '../fixes/fix.js';
import { guarded } from '../fixes/guarded.js';
import { list, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const namesOf = (failures: readonly Failure[]): string[] => [
  ...new Set(failures.map(({ request }) => request.specifier))
];

/** 'unused' if the output only loads it, and takes nothing from it. */
type Fate = 'dropped' | 'unused' | 'used';

function fateOf({ graph, output }: Facts, { request: { specifier } }: Failure): Fate {
  const isUsed = output?.chunks.some(
    // Rolldown does not list the bindings, and leaves a `require()` a call.
    ({ code, dynamicImports, importedBindings }) =>
      dynamicImports.includes(specifier) ||
      (importedBindings ? importedBindings[specifier]?.length : code.includes(specifier))
  );
  if (isUsed ?? true) return 'used';
  return graph.importsOfChunks.has(specifier) ? 'unused' : 'dropped';
}

function findUnused(verifier: Verifier, unused: readonly Failure[]): Finding[] {
  const names = namesOf(unused).sort();
  if (names.length === 0) return [];
  const cause = `The bundle takes nothing from ${list(names.map(quote))}, but would still import ${names.length > 1 ? 'them' : 'it'}`;
  const emptied = Object.fromEntries(names.map((name) => [withoutNodePrefix(name), false]));
  return [verifier.finding('BUILTIN_IN_BROWSER', { cause, fixes: [option('fallback', emptied)] })];
}

export const find: Rule = (facts, verifier) => {
  const { forbidden, when } = facts;
  if (when === 'end' && forbidden.every(({ request }) => isBuiltin(request.specifier))) return [];
  const byFate: Record<Fate, Failure[]> = { dropped: [], unused: [], used: [] };
  for (const failure of forbidden) byFate[fateOf(facts, failure)].push(failure);
  const { unused, used } = byFate;
  const names = namesOf([...used, ...unused]);
  if (names.length === 0) return [];
  const isCertain = when === 'output' || !names.some(isBuiltin);
  const cause = `${names.length} ${names.length === 1 ? 'import' : 'imports'} ${isCertain ? 'would be left external' : 'could not be resolved'}, and \`unresolved\` is 'error'`;
  const parts = guarded(() => [...findUnused(verifier, unused), ...findingsFor(verifier, used)]);
  return [
    {
      ...notice('UNRESOLVED_IMPORTS', cause, ...(parts ? [] : names)),
      level: 'error',
      opensList: true,
      parts
    }
  ];
};
