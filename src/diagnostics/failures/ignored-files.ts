// A package.json or a tsconfig that cannot be read, and that the build has done without.
import type { Manifest } from '../../package/manifest.js';
import type { IgnoredConfig } from '../../tsconfig/read-config.js';
import { findUnreadableManifest } from './broken-manifest.js';
import { type Finding, notice } from '../fixes/finding.js';

export const ignoredManifest = (manifest: Manifest): Finding =>
  findUnreadableManifest(manifest, 'Its fields were ignored, so the bundle may hold the wrong files.');

export const ignoredConfig = ({ problem }: IgnoredConfig): Finding =>
  notice(
    'INVALID_TSCONFIG',
    problem,
    'It includes none of the importers, so what could not be read was ignored.'
  );
