import path from 'node:path';
import { toSlashes } from '../../fs/paths.js';
import { subpathMapOf } from '../../package/manifest.js';
import type { MapCause, Question } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { type Diagnosis, guess, option, write } from '../fix.js';
import { leavesOf } from './map-leaves.js';
import { byLikeness, likelyMeant } from '../spelling.js';
import { list, quote, withoutQuery } from '../text.js';
import type { Trial } from '../verifier.js';

const NEAREST_KEYS = 5;
const MAX_CHECKED_SUBPATHS = 20;

/** The subpath under which a key's target gives the file, if it can. */
function subpathFor(key: string, target: string, file: string): string | undefined {
  if (key.endsWith('/') && target.endsWith('/')) [key, target] = [`${key}*`, `${target}*`];
  const pieces = target.split('*');
  const stars = pieces.length - 1;
  if (stars === 0 || !key.includes('*')) return target === file && !key.includes('*') ? key : undefined;
  const start = (pieces[0] as string).length;
  const rest = file.slice(start, start + (file.length - (target.length - stars)) / stars);
  return rest !== '' && pieces.join(rest) === file ? key.split('*').join(rest) : undefined;
}

/** The file that the import tried to reach, as a target would spell it. */
function wantedFile(trial: Trial, { manifest, subpath }: MapCause): string | undefined {
  const { fs } = trial.layout;
  const wanted = fs.join(trial.nodeAt(manifest.directory), subpath.replace(/^#/, ''));
  const file = [wanted, wanted.child('index')]
    .flatMap((stem) => [stem, ...trial.settings.extensions.map((extension) => stem.plus(extension))])
    .find((node) => fs.kindOf(node) === 'file');
  return file && `./${toSlashes(path.relative(manifest.directory.path, file.path))}`;
}

/** What to import in place of a subpath that the map does not offer, or how to add it to the map. */
export function suggestSubpaths(trial: Trial, question: Question, cause: MapCause): Omit<Diagnosis, 'cause'> {
  const { manifest, field, subpath } = cause;
  const { entries } = subpathMapOf(manifest, field);
  const byFolder = trial.proven(question, [
    !trial.settings.allowFolderMapping && option('allowExportsFolderMapping', true)
  ]);
  if (byFolder.length > 0) return { notes: ['A folder mapping covers it.'], cures: byFolder };

  const written = withoutQuery(question.specifier);
  const isDirect = written[0] !== '#' && written.slice(packageNameOf(written).length) === subpath.slice(1);
  const name = isDirect ? packageNameOf(written) : manifest.json.name;
  const specifierOf = (key: string): string => (field === 'exports' ? String(name) + key.slice(1) : key);
  const specifiersOf = (subpaths: string[]): string[] =>
    [...new Set(subpaths)].slice(0, MAX_CHECKED_SUBPATHS).map(specifierOf);

  const file = wantedFile(trial, cause);
  const publicNames = Object.entries(entries).flatMap(([key, value]) =>
    leavesOf(value).flatMap(({ target }) => (file && subpathFor(key, target, file)) || [])
  );
  const renamed = trial.firstProven(question, specifiersOf(publicNames).map(write));
  if (renamed.length > 0) return { notes: ['That file is public under another name.'], cures: renamed };
  const spellings = [
    subpath.replace(/\.[^./]+$/, ''),
    ...trial.settings.extensions.map((extension) => subpath + extension)
  ];
  const respelt = trial.firstProven(question, specifiersOf(spellings).map(guess));
  if (respelt.length > 0) return { cures: respelt };

  const owner = field === 'exports' && file !== undefined ? trial.nameOf(manifest) : undefined;
  const exposed = trial.proven(question, [
    owner !== undefined && option('packages', { [owner]: { manifest: { exports: { [subpath]: file } } } })
  ]);
  if (exposed.length > 0)
    return { notes: ['The file is there, but the package keeps it private.'], cures: exposed };

  const offered = Object.keys(entries).filter((key) => leavesOf(entries[key]).length > 0);
  const nearest = byLikeness(subpath, offered).slice(0, NEAREST_KEYS);
  const meant = likelyMeant(subpath, nearest);
  const notes =
    nearest.length > 0 ? [`The nearest that it offers: ${list(nearest.map(specifierOf).map(quote))}.`] : [];
  return { notes, cures: trial.proven(question, [meant !== undefined && guess(specifierOf(meant))]) };
}
