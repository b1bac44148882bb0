// Diagnostics about imports that did resolve.
import { userConditionsOf } from '../../options/rules.js';
import type { Manifest } from '../../package/manifest.js';
import { TargetSearch } from '../../package/target.js';
import type { ResolvedImport } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { diagnoseBrokenManifest } from '../failures/broken-manifest.js';
import { describeFixes } from '../fix.js';
import { likelyMeant } from '../spelling.js';
import { list, literal, type Log, log, quote } from '../text.js';
import { Verifier } from '../verifier.js';

export function describeUnreadablePackage(manifest: Manifest, ...more: string[]): Log {
  const { cause, notes = [], fixes } = diagnoseBrokenManifest(manifest);
  return log('ERR_INVALID_PACKAGE_CONFIG', `${cause}.`, ...more, ...notes, ...describeFixes(fixes));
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
  { settings }: Resolver,
  imports: readonly ResolvedImport[],
  builtins: string[]
): Log[] {
  const packages = new Set<string>();
  for (const { outcome } of imports) {
    const { mapping } = outcome.found;
    if (!mapping?.skippedNode) continue;
    const targetFor = (conditions: Iterable<string>): string =>
      JSON.stringify(new TargetSearch(mapping.field, mapping.match, new Set(conditions)).run());
    // `exportConditions` does not reach a package that has conditions of its own.
    if (mapping.manifest.rules?.override.exportConditions) continue;
    if (targetFor(mapping.conditions) === targetFor([...mapping.conditions, 'node'])) continue;
    const { json, directory } = mapping.manifest;
    packages.add(typeof json.name === 'string' ? json.name : directory.name);
  }
  if (packages.size === 0) return [];
  return [
    log(
      'NODE_CONDITION_SKIPPED',
      `The bundle imports Node built-ins (${list(builtins.sort())}), but the "node" branch of these packages was passed over: ${list([...packages].sort().map(quote))}.`,
      `If it is to run on Node, add \`exportConditions: ${literal([...userConditionsOf(settings.options), 'node'])}\`.`
    )
  ];
}
