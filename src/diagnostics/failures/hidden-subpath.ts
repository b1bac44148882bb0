import { INDEX, relativePath } from '../../fs/paths.js';
import { subpathMapOf } from '../../package/manifest.js';
import type { MapCause, ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { type Diagnosis, guess, option, write } from '../fixes/fix.js';
import { leavesOf, subpathsOfFile } from '../../package/map-leaves.js';
import { byLikeness, likelyMeant } from '../fixes/spelling.js';
import { list, quote, withoutQuery } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const NEAREST_KEYS = 5;
const MAX_CHECKED_SUBPATHS = 20;

/** The file that the import tried to reach, as a target would spell it. */
function wantedFile(verifier: Verifier, { manifest, subpath }: MapCause): string | undefined {
  const { fs } = verifier.layout;
  const wanted = fs.join(verifier.nodeAt(manifest.directory), subpath.replace(/^#/, ''));
  const file = [wanted, wanted.child(INDEX)]
    .flatMap((stem) => [stem, ...verifier.settings.extensions.map((extension) => stem.plus(extension))])
    .find((node) => fs.kindOf(node) === 'file');
  return file && `./${relativePath(manifest.directory.path, file.path)}`;
}

/** What to import in place of a subpath that the map does not offer, or how to add it to the map. */
export function suggestSubpaths(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MapCause
): Omit<Diagnosis, 'cause'> {
  const { manifest, field, subpath } = cause;
  const { entries } = subpathMapOf(manifest, field);
  const byFolder = verifier.verified(request, [
    !verifier.settings.allowFolderMapping && option('allowExportsFolderMapping', true)
  ]);
  if (byFolder.length > 0) return { notes: ['A folder mapping covers it.'], fixes: byFolder };

  const written = withoutQuery(request.specifier);
  const isDirect = written[0] !== '#' && written.slice(packageNameOf(written).length) === subpath.slice(1);
  const name = isDirect ? packageNameOf(written) : manifest.json.name;
  const specifierOf = (key: string): string => (field === 'exports' ? String(name) + key.slice(1) : key);
  const specifiersOf = (subpaths: string[]): string[] =>
    [...new Set(subpaths)].slice(0, MAX_CHECKED_SUBPATHS).map(specifierOf);

  const file = wantedFile(verifier, cause);
  const publicNames = file === undefined ? [] : subpathsOfFile(subpathMapOf(manifest, field), file);
  const renamed = verifier.firstVerified(request, specifiersOf(publicNames).map(write));
  if (renamed.length > 0) return { notes: ['That file is public under another name.'], fixes: renamed };
  const spellings = [
    subpath.replace(/\.[^./]+$/, ''),
    ...verifier.settings.extensions.map((extension) => subpath + extension)
  ];
  const respelt = verifier.firstVerified(request, specifiersOf(spellings).map(guess));
  if (respelt.length > 0) return { fixes: respelt };

  const owner = field === 'exports' && file !== undefined ? verifier.nameOf(manifest) : undefined;
  const exposed = verifier.verified(request, [
    owner !== undefined && option('packages', { [owner]: { manifest: { exports: { [subpath]: file } } } })
  ]);
  if (exposed.length > 0)
    return { notes: ['The file is there, but the package keeps it private.'], fixes: exposed };

  const offered = Object.keys(entries).filter((key) => leavesOf(entries[key]).length > 0);
  const nearest = byLikeness(subpath, offered).slice(0, NEAREST_KEYS);
  const meant = likelyMeant(subpath, nearest);
  const notes =
    nearest.length > 0 ? [`The nearest that it offers: ${list(nearest.map(specifierOf).map(quote))}.`] : [];
  return { notes, fixes: verifier.verified(request, [meant !== undefined && guess(specifierOf(meant))]) };
}
