import path from 'node:path';
import { isInside } from '../../fs/paths.js';
import type { Rule } from '../facts/facts.js';
import { ignoredManifest } from '../failures/ignored-files.js';

export const find: Rule = ({ failures, graph, observations }) =>
  [...observations.brokenManifests.values()]
    .filter(
      ({ path: file }) =>
        !failures.some(
          ({ outcome: { cause } }) => cause.reason === 'broken-manifest' && cause.manifest.path === file
        )
    )
    .filter(({ directory }) => graph.modules.some(({ id }) => isInside(path.normalize(id), directory.path)))
    .map(ignoredManifest);
