import { lists } from '../../package/manifest.js';
import { type Diagnostic, diagnosticOf } from '../fixes/diagnostic.js';
import { packagePattern } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

export function diagnoseNativeAddon(verifier: Verifier, file: string): Diagnostic {
  const cause = `${file} is a native addon, which cannot be bundled`;
  const holder = verifier.packageOf(file);
  const holderName = holder && holder !== verifier.layout.project() ? verifier.nameOf(holder) : undefined;
  if (holderName === undefined)
    return diagnosticOf(verifier, 'NATIVE_ADDON', {
      cause,
      notes: ['Ship it beside the bundle.'],
      fixes: [{ kind: 'external', pattern: /\.node$/ }]
    });
  // A package such as @node-rs/xxhash picks one of several optional packages that hold its binaries.
  const chooser = [...(verifier.circumstances.packageImports?.() ?? [])]
    .map(({ request }) => verifier.packageOf(request.importer))
    .find(
      (manifest) =>
        manifest &&
        verifier.isInstalled(manifest) &&
        lists(manifest, 'optionalDependencies', holderName) &&
        holder?.json.os
    );
  const name = (chooser && verifier.nameOf(chooser)) ?? holderName;
  return diagnosticOf(verifier, 'NATIVE_ADDON', {
    cause,
    notes: [`Leave ${quote(name)} out, and install it where the bundle runs.`],
    fixes: [{ kind: 'external', pattern: packagePattern(name) }]
  });
}
