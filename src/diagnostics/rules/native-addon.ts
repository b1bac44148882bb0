import { lists } from '../../package/manifest.js';
import type { Rule } from '../facts/facts.js';
import type { Finding } from '../fixes/finding.js';
import { packagePattern } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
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
  // A package such as @node-rs/xxhash picks one of several optional packages that hold its binaries.
  const chooser = verifier.packageImports
    .map(({ request }) => verifier.packageOf(request.importer))
    .find(
      (manifest) =>
        manifest &&
        verifier.isInstalled(manifest) &&
        lists(manifest, 'optionalDependencies', holderName) &&
        holder?.json.os
    );
  const name = (chooser && verifier.nameOf(chooser)) ?? holderName;
  return verifier.finding('NATIVE_ADDON', {
    cause,
    notes: [`Leave ${quote(name)} out, and install it where the bundle runs.`],
    fixes: [{ kind: 'external', pattern: packagePattern(name) }]
  });
}

export const find: Rule = ({ problem }, verifier) => {
  const file = /^\0?(.*\.node)(?:\?|$)/.exec(problem?.loc?.file ?? problem?.id ?? '')?.[1];
  return file === undefined ? [] : [diagnoseNativeAddon(verifier, file)];
};
