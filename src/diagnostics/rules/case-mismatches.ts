import path from 'node:path';
import { listNames } from '../../fs/disk.js';
import type { PathNode } from '../../fs/path-node.js';
import type { Rule } from '../facts/facts.js';
import { notice } from '../fixes/finding.js';
import { quote } from '../fixes/text.js';

const folded = (name: string): string => name.normalize().toLowerCase();

/** Imports of the project that resolve only because the file system ignores letter case. */
export const find: Rule = (facts, { settings }) => {
  const listings = new Map<string, Set<string>>();
  const nameOnDisk = (folder: PathNode, name: string): string => {
    const names = listings.get(folder.path) ?? new Set(listNames(settings.disk, folder.path));
    listings.set(folder.path, names);
    return names.has(name) ? name : ([...names].find((other) => folded(other) === folded(name)) ?? name);
  };

  return [...facts.observations.ownImports.values()].flatMap(
    ({ outcome, request: { specifier, importer } }) => {
      if (importer === undefined || !facts.graph.has(outcome.path + outcome.suffix)) return [];
      const written: string[] = [];
      const onDisk: string[] = [];
      let node = outcome.found.node;
      // The folders above the importer were not spelt by this import.
      for (; node.parent && !path.normalize(importer).startsWith(node.path + path.sep); node = node.parent) {
        written.unshift(node.name);
        onDisk.unshift(nameOnDisk(node.parent, node.name));
      }
      if (written.join().normalize() === onDisk.join().normalize()) return [];
      return notice(
        'CASE_MISMATCH',
        `${quote(specifier)} in ${importer} resolves only because this file system ignores letter case. It will fail on Linux`,
        `On disk it is ${path.join(node.path, ...onDisk)}.`
      );
    }
  );
};
