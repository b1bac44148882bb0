// A package.json or a tsconfig that cannot be read, and that the build has done without.
import path from 'node:path';
import { isInside } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { IgnoredConfig } from '../../tsconfig/read-config.js';
import type { Rule } from '../facts/facts.js';
import { findUnreadableManifest } from '../failures/broken-manifest.js';
import { type Finding, notice } from '../fixes/finding.js';

export const ignoredManifest = (manifest: Manifest): Finding =>
  findUnreadableManifest(manifest, 'Its fields were ignored, so the bundle may hold the wrong files.');

export const ignoredConfig = ({ problem }: IgnoredConfig): Finding =>
  notice(
    'INVALID_TSCONFIG',
    problem,
    'It includes none of the importers, so what could not be read was ignored.'
  );

export const findIgnoredManifests: Rule = ({ failures, graph, observations }) =>
  [...observations.brokenManifests.values()]
    .filter(
      ({ path: file }) =>
        !failures.some(
          ({ outcome: { cause } }) => cause.reason === 'broken-manifest' && cause.manifest.path === file
        )
    )
    .filter(({ directory }) => graph.modules.some(({ id }) => isInside(path.normalize(id), directory.path)))
    .map(ignoredManifest);

export const findIgnoredConfigs: Rule = ({ failures, host, observations, problem }) => {
  // Inside an error, it is worth a word only beside a failed import.
  if (problem?.pluginCode === 'INVALID_TSCONFIG' || (host.diagnostics === 'inside' && failures.length === 0))
    return [];
  const isTold = ({ config, pathsKey }: IgnoredConfig): boolean =>
    failures.some(
      ({ outcome: { cause } }) =>
        cause.reason === 'no-alias' && cause.config === config && cause.pattern === pathsKey
    );
  return [...observations.ignoredConfigs.values()].filter((each) => !isTold(each)).map(ignoredConfig);
};
