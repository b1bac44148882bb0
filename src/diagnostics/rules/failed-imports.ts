import type { Rule } from '../facts/facts.js';
import { findingsFor } from '../facts/failure-findings.js';
import { decidePlatform } from '../facts/platform.js';
import { offersPlatform } from '../fixes/branches.js';
import type { Finding } from '../fixes/finding.js';

const needsFormat = ({ fixes, request }: Finding): boolean => request !== undefined && offersPlatform(fixes);

/** A script may name its format only in `generate()`. Advice that offers `platform` then waits for the first output. */
export const find: Rule = (facts, verifier, verifierFor) => {
  const { failures, host, isFirstOutput, when } = facts;
  const isFormatLate = !host.isRolldown && !host.config?.outputs.length;
  if (when !== 'output') {
    const findings = findingsFor(verifier, failures);
    return when === 'end' && isFormatLate ? findings.filter((each) => !needsFormat(each)) : findings;
  }
  if (!isFormatLate || !isFirstOutput) return [];
  const atEnd = findingsFor(verifierFor(decidePlatform({ ...facts, formats: [] })), failures);
  const waiting = new Set(atEnd.filter(needsFormat).map(({ request }) => request?.specifier));
  return findingsFor(
    verifier,
    failures.filter(({ request }) => waiting.has(request.specifier))
  );
};
