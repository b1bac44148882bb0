// A subpath or a name is absent, and the installed version is not one that its importer asks for.
import { loadValidRange } from '../../libraries/load.js';
import { isInRange, lists, type Manifest, rangeOf } from '../../package/manifest.js';
import type { Diagnosis } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

export function diagnoseVersion(
  verifier: Verifier,
  importer: string | undefined,
  name: string
): Diagnosis | undefined {
  const [importing, installed, project] = [
    verifier.packageOf(importer),
    verifier.resolver.findManifest(name, importer),
    verifier.layout.project()
  ];
  const unmetRangeOf = (manifest: Manifest | null): string | undefined => {
    const range = manifest && rangeOf(manifest, name);
    return range && loadValidRange()(range) && installed?.json.version && !isInRange(installed, range)
      ? range
      : undefined;
  };
  const range = unmetRangeOf(importing);
  if (importing === null || range === undefined) return undefined;
  const isPackage = importing !== project;
  const isPeer =
    isPackage && lists(importing, 'peerDependencies', name) && !lists(importing, 'dependencies', name);
  // Nobody installs the devDependencies of a package.
  if (
    verifier.isInstalled(importing) &&
    !isPeer &&
    !['dependencies', 'optionalDependencies'].some((field) => lists(importing, field, name))
  )
    return undefined;
  const [owner, own] = [
    isPackage ? quote(verifier.nameOf(importing)) : importing.path,
    project && rangeOf(project, name)
  ];
  const isChosen = isPeer && own && !unmetRangeOf(project);
  const isDev = project !== null && lists(project, 'devDependencies', name);
  return {
    cause: `${quote(name)} ${String(installed?.json.version)} is outside the range that ${owner} asks for, ${range}`,
    notes: isChosen
      ? [`${project?.path} asks for ${own}. To keep that, look for a version of ${owner} that accepts it.`]
      : [],
    fixes: [isPeer ? { kind: 'install', names: [name], range, ...(isDev && { isDev }) } : { kind: 'install' }]
  };
}
