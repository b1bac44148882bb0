// A package that cannot be bundled is left out by way of the project's own dependency. Leaving out only css-tree
// would make the bundle import a package that the project has not installed, so it is svgo that goes.
import { isInstalled } from '../../fs/paths.js';
import { type Diagnosis, packagePattern } from './fix.js';
import { list, quote } from './text.js';
import type { Verifier } from './verifier.js';

/** The packages that the project's own files import on the way to an installed file. */
export function dependenciesLeadingTo(
  { layout }: Verifier,
  file: string,
  importersOf: (file: string) => readonly string[]
): string[] {
  const names = new Set<string>();
  const reached = new Set([file]);
  for (const id of reached) {
    const importers = importersOf(id);
    for (const importer of importers.filter(isInstalled)) reached.add(importer);
    if (importers.length > 0 && importers.every(isInstalled)) continue;
    const name = layout.namedPackageOfId(id)?.name;
    if (name !== undefined) names.add(name);
  }
  return [...names];
}

export function leaveOut(names: readonly string[]): Required<Omit<Diagnosis, 'cause'>> {
  const sorted = [...new Set(names)].sort();
  return {
    notes: [
      `Leave ${list(sorted.map(quote))} out, and install ${sorted.length > 1 ? 'them' : 'it'} beside the bundle.`
    ],
    fixes: [{ kind: 'external', pattern: packagePattern(...sorted) }]
  };
}
