import type { Rule } from '../facts/facts.js';
import { notice } from '../fixes/finding.js';

export const findSkippableModules: Rule = ({ skippable }) => {
  const cause = `${skippable} modules behind barrels were loaded only to be dropped. Skip them with \`lazyBarrels: true\`, or silence this with \`lazyBarrels: false\``;
  return skippable
    ? [{ ...notice('LAZY_BARRELS', cause), key: { suggests: 'lazyBarrels' }, isOncePerInstance: true }]
    : [];
};
