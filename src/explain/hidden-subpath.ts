import path from 'node:path';
import { toSlashes } from '../fs/paths.js';
import { subpathMapOf } from '../package/subpath-map.js';
import type { MapCause } from '../resolver/outcome.js';
import type { Question, Resolver } from '../resolver/resolver.js';
import { packageNameOf } from '../resolver/specifier.js';
import { leavesOf } from './map-leaves.js';
import { byLikeness } from './spelling.js';
import { list, quote } from './text.js';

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

/** The subpaths that export the very file which the import tried to reach. */
function subpathsOfWantedFile(
  { layout, settings }: Resolver,
  { manifest, field, subpath }: MapCause
): string[] {
  const { fs } = layout;
  const wanted = fs.join(manifest.directory, subpath.replace(/^#/, ''));
  const file = [wanted, wanted.child('index')]
    .flatMap((stem) => [stem, ...settings.extensions.map((extension) => stem.plus(extension))])
    .find((node) => fs.kindOf(node) === 'file');
  if (file === undefined) return [];
  const relative = `./${toSlashes(path.relative(manifest.directory.path, file.path))}`;
  return Object.entries(subpathMapOf(manifest, field).entries).flatMap(([key, value]) =>
    leavesOf(value).flatMap(({ target }) => subpathFor(key, target, relative) ?? [])
  );
}

/** What to import in place of a subpath that the map does not offer. */
export function suggestSubpaths(resolver: Resolver, question: Question, cause: MapCause): string[] {
  const { manifest, field, subpath } = cause;
  const map = subpathMapOf(manifest, field);
  if (
    field === 'exports' &&
    !resolver.settings.allowFolderMapping &&
    !cause.match &&
    map.match(subpath, true)
  ) {
    return ['A folder mapping covers it. Set `allowExportsFolderMapping: true`.'];
  }
  const isDirect =
    question.specifier.split('?')[0]?.slice(packageNameOf(question.specifier).length) === subpath.slice(1);
  const name =
    isDirect && question.specifier[0] !== '#'
      ? packageNameOf(question.specifier.split('?')[0] ?? '')
      : manifest.json.name;
  const specifierOf = (key: string): string => (field === 'exports' ? String(name) + key.slice(1) : key);
  const firstThatResolves = (subpaths: string[]): string | undefined =>
    [...new Set(subpaths)]
      .slice(0, MAX_CHECKED_SUBPATHS)
      .map(specifierOf)
      .find((specifier) => resolver.trace({ ...question, specifier }).outcome.kind === 'file');

  const publicName = firstThatResolves(subpathsOfWantedFile(resolver, cause));
  if (publicName !== undefined)
    return [`That file is public under another name. Write ${quote(publicName)}.`];
  const respelt = firstThatResolves([
    subpath.replace(/\.[^./]+$/, ''),
    ...resolver.settings.extensions.map((it) => subpath + it)
  ]);
  if (respelt !== undefined) return [`Did you mean ${quote(respelt)}?`];

  const offered = Object.keys(map.entries).filter((key) => leavesOf(map.entries[key]).length > 0);
  if (offered.length === 0) return [];
  const nearest = byLikeness(subpath, offered).slice(0, NEAREST_KEYS);
  return [`The nearest that it offers: ${list(nearest.map(specifierOf).map(quote))}.`];
}
