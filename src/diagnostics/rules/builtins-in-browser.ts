import { type Rule, unchosenBuiltins } from '../facts/facts.js';
import { diagnoseBuiltins } from '../failures/builtins.js';

export const find: Rule = (facts, verifier) => {
  const requests = unchosenBuiltins(facts);
  if (requests.length === 0) return [];
  return [
    verifier.finding('BUILTIN_IN_BROWSER', {
      ...diagnoseBuiltins(verifier, requests, false),
      opensList: true
    })
  ];
};
