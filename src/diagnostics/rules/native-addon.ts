import type { Rule } from '../facts/facts.js';
import type { Finding } from '../fixes/finding.js';
import { dependenciesLeadingTo, leaveOut } from '../fixes/leave-out.js';
import type { Verifier } from '../fixes/verifier.js';

function diagnoseNativeAddon(verifier: Verifier, file: string): Finding {
  const cause = `${file} is a native addon, which cannot be bundled`;
  const holder = verifier.packageOf(file);
  const holderName = holder && holder !== verifier.layout.project() ? verifier.nameOf(holder) : undefined;
  if (holderName === undefined)
    return verifier.finding('NATIVE_ADDON', {
      cause,
      notes: ['Ship it beside the bundle.'],
      fixes: [{ kind: 'external', pattern: /\.node$/ }]
    });
  // A failed build has no graph yet, so this goes by the imports that have led into each package.
  const importersOf = (id: string): string[] => {
    const manifest = verifier.packageOf(id);
    const importers = manifest
      ? verifier.importsInto(manifest).flatMap(({ request }) => request.importer ?? [])
      : [];
    return importers.filter((importer) => verifier.packageOf(importer) !== manifest);
  };
  const names = dependenciesLeadingTo(verifier, file, importersOf);
  return verifier.finding('NATIVE_ADDON', { cause, ...leaveOut(names.length > 0 ? names : [holderName]) });
}

export const find: Rule = ({ problem }, verifier) => {
  const file = /^\0?(.*\.node)(?:\?|$)/.exec(problem?.loc?.file ?? problem?.id ?? '')?.[1];
  return file === undefined ? [] : [diagnoseNativeAddon(verifier, file)];
};
