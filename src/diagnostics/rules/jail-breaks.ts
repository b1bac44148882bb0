// Rollup and other plugins resolve imports too, so `jail` is held against the finished graph.
import { findSources } from '../../syntax/module-syntax.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Rule } from '../facts/facts.js';
import { notice } from '../fixes/finding.js';

export const find: Rule = ({ graph, resolver: { layout, settings } }) => {
  const jail = settings.jail as string;
  const isOutside = (id: string): boolean => {
    const file = layout.nodeOfId(id);
    return file !== undefined && layout.fs.kindOf(file) === 'file' && !layout.isWithin(file, jail);
  };
  // We never answer a name with a file outside, so a plugin has chosen it, as the TypeScript plugin does tslib.
  const importsByName = (importer: string, id: string): boolean | undefined =>
    findSources(graph.codeOf(importer))?.sources.some(
      ({ source }) => packageNameOf(source) === graph.packageOf(id)?.name
    );
  return graph.modules.flatMap(({ id, isExternal }) => {
    const importers = !isExternal && isOutside(id) ? graph.importersOf(id) : [];
    const inside = importers.find((importer) => !isOutside(importer) && !importsByName(importer, id));
    if (inside === undefined) return [];
    const cause = `${inside} imports ${id}, which is outside \`jail\` (${jail})`;
    return {
      ...notice('OUTSIDE_JAIL', cause, 'Widen `jail`, or list the file in `external`.'),
      level: 'error'
    };
  });
};
