// Diagnostics about imports that did resolve.
import { userConditionsOf } from '../../options/rules.js';
import type { Manifest } from '../../package/manifest.js';
import type { ResolvedImport } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { diagnoseBrokenManifest } from '../failures/broken-manifest.js';
import { platformFix } from '../fixes/branches.js';
import { type Diagnostic, diagnosticOf } from '../fixes/diagnostic.js';
import { option } from '../fixes/fix.js';
import { likelyMeant } from '../fixes/spelling.js';
import { list, type Log, log, quote } from '../fixes/text.js';
import { Verifier } from '../fixes/verifier.js';

export function describeUnreadablePackage(manifest: Manifest, ...more: string[]): Log {
  const { cause, notes = [], fixes } = diagnoseBrokenManifest(manifest);
  const fix = fixes.length > 0 ? ['Save it as UTF-8.'] : [];
  return log('ERR_INVALID_PACKAGE_CONFIG', `${cause}.`, ...more, ...notes, ...fix);
}

export function describeIgnoredManifest(manifest: Manifest): Log {
  return describeUnreadablePackage(
    manifest,
    'Its fields were ignored, so the bundle may hold the wrong files.'
  );
}

export function describeIgnoredConfig(problem: string): Log {
  return log(
    'INVALID_TSCONFIG',
    `${problem}.`,
    'It includes none of the importers, so what could not be read was ignored.'
  );
}

export function describeUnmetPackage(resolver: Resolver, name: string): Log {
  const verifier = new Verifier(resolver);
  const folders = verifier.layout.searchPathOf(verifier.layout.canonicalAt(resolver.settings.rootDir));
  const meant = likelyMeant(name, ...verifier.packagesNear(name, folders));
  const guess = meant === undefined || meant === name ? '' : ` Did you mean ${quote(meant)}?`;
  return log(
    'UNUSED_OVERRIDE',
    `\`packages\` names ${quote(name)}, but this build never met that package.${guess}`
  );
}

export function describeJailedFile({ settings }: Resolver, file: string): Log {
  return log(
    'OUTSIDE_JAIL',
    `${file} is outside \`jail\` (${settings.jail}).`,
    'Widen `jail`, or drop the import.'
  );
}

export function describeJailBreak({ settings }: Resolver, file: string): Log {
  return log(
    'OUTSIDE_JAIL',
    `${file} is outside \`jail\` (${settings.jail}), but is in the bundle.`,
    'Rollup itself resolves the relative and absolute paths that plugins decline. List the file in `external` to keep it out.'
  );
}

export function diagnoseNodeCondition(
  verifier: Verifier,
  imports: readonly ResolvedImport[],
  builtins: string[]
): Diagnostic | undefined {
  const conditions = option('exportConditions', [...userConditionsOf(verifier.settings.options), 'node']);
  const skipped = imports.filter(({ outcome, request }) => {
    const other = outcome.found.mapping?.skippedNode ? verifier.outcomeAfter(request, conditions) : outcome;
    return other?.kind === 'builtin' || (other?.kind === 'file' && other.path !== outcome.path);
  });
  if (skipped.length === 0) return undefined;
  const names = new Set(
    skipped
      .map(({ outcome }) => outcome.found.mapping?.manifest as Manifest)
      .map((manifest) => quote(verifier.nameOf(manifest) ?? manifest.directory.name))
  );
  const requests = skipped.map(({ request }) => request);
  return diagnosticOf(verifier, 'NODE_CONDITION_SKIPPED', {
    cause: `The bundle imports Node built-ins (${list(builtins.sort())}), so it may be for Node, but the "node" branch of these packages was passed over: ${list([...names].sort())}`,
    fixes: [platformFix(verifier, 'node'), conditions].map((fix) => verifier.withCommonjs(requests, fix))
  });
}
