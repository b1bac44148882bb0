// Advice about imports that did resolve.
import type { Manifest } from '../package/manifest.js';
import { TargetSearch } from '../package/target.js';
import type { FileOutcome } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { describeBrokenManifest } from './broken-manifest.js';
import { list, type Log, log, optionLine, quote } from './text.js';

export interface Success {
  outcome: FileOutcome;
  specifier: string;
  importer: string | undefined;
}

export function describeShadowedPackage(id: string, file: string): Log {
  return log(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}.`,
    'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}

export function describeIgnoredManifest(manifest: Manifest): Log {
  return log(
    'ERR_INVALID_PACKAGE_CONFIG',
    `${describeBrokenManifest(manifest)}.`,
    'Its fields were ignored, so the bundle may hold the wrong files. Correct it.'
  );
}

export function describeUnreadablePackage(manifest: Manifest): Log {
  return log('ERR_INVALID_PACKAGE_CONFIG', `${describeBrokenManifest(manifest)}.`);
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

export function adviseNodeCondition(successes: readonly Success[], builtins: string[]): Log[] {
  const packages = new Set<string>();
  for (const { outcome } of successes) {
    const { mapping } = outcome.found;
    if (mapping === undefined) continue;
    const targetFor = (conditions: Iterable<string>): string =>
      JSON.stringify(new TargetSearch(mapping.field, mapping.match, new Set(conditions)).run());
    if (targetFor(mapping.conditions) === targetFor([...mapping.conditions, 'node'])) continue;
    const { json, directory } = mapping.manifest;
    packages.add(typeof json.name === 'string' ? json.name : directory.name);
  }
  if (packages.size === 0) return [];
  return [
    log(
      'NODE_CONDITION_SKIPPED',
      `The bundle imports Node built-ins (${list(builtins.sort())}), but the "node" branch of these packages was passed over: ${list([...packages].sort().map(quote))}.`,
      `If it is to run on Node, add ${optionLine('exportConditions', ['node'])}.`
    )
  ];
}
