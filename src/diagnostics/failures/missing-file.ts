import path from 'node:path';
import { INDEX, SCRIPT_EXTENSION } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { PathNode } from '../../fs/path-node.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
import { type Fix, type Diagnosis, guess, option, write } from '../fixes/fix.js';
import { type Folder, stemOf } from '../fixes/folder.js';
import { likelyMeant } from '../fixes/spelling.js';
import { withoutQuery } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const MAX_NAME_BYTES = 255;
const CODE = /\.[cm]?[jt]sx?$/;
/** Files that go with a module, and do not stand in for it. */
const COMPANION = /\.(?:d|test|spec|stories|bench|config)\.|\.map$/;
const NO_ENTRY_FIELDS = ['bin', 'name', 'description'];

/** The deepest path that exists, and the names that lead from it to the file. */
function splitAtMissing({ layout }: Verifier, file: PathNode): [existing: PathNode, missing: string[]] {
  const missing: string[] = [];
  let node = file;
  for (; node.parent !== undefined && layout.fs.kindOf(node) === 'missing'; node = node.parent)
    missing.push(node.name);
  return [node, missing.reverse()];
}

/** The extensions, likeliest first, under which a name is on disk although `extensions` does not list them. */
function unlistedExtensions(verifier: Verifier, { parent, name: stem }: PathNode): string[] {
  const rank = (extension: string): number => (CODE.test(extension) ? 0 : 10) + extension.split('.').length;
  return (parent ? verifier.list(parent).names : [])
    .filter((name) => name[stem.length] === '.' && name.startsWith(stem))
    .map((name) => name.slice(stem.length))
    .filter((extension) => !COMPANION.test(extension) && !verifier.settings.extensions.includes(extension))
    .filter((extension) => CODE.test(extension) || extension.lastIndexOf('.') === 0)
    .sort((a, b) => rank(a) - rank(b));
}

/** The extension to add, for a path as a file or as a folder with an index. */
export function fixByExtension(verifier: Verifier, request: ResolveRequest, file: PathNode): Fix[] {
  const extensions = [file, file.child(INDEX)].flatMap((stem) => unlistedExtensions(verifier, stem));
  return verifier.firstVerified(
    request,
    extensions.map((extension) => ({ kind: 'add-extension', extension }))
  );
}

/** For a package whose entry is in a field that is off. */
export function fixByEntryField(
  verifier: Verifier,
  request: ResolveRequest,
  { json, preferences }: Manifest
): Fix[] {
  const { mainFields, browser } = preferences ?? verifier.settings;
  const isEntry = ([field, value]: [string, unknown]): boolean =>
    typeof value === 'string' &&
    !NO_ENTRY_FIELDS.includes(field) &&
    (SCRIPT_EXTENSION.test(value) || /main|module|^f?es/.test(field));
  const fields = Object.entries(json)
    .filter(isEntry)
    .map(([field]) => field)
    .filter((field) => !mainFields.includes(field));
  const changes: ['browser' | 'mainFields', unknown][] = fields.map((field) => [
    'mainFields',
    [...mainFields, field]
  ]);
  if (!browser && json.browser) changes.unshift(['browser', true]);
  return verifier.firstVerified(
    request,
    changes.map(([name, value]) =>
      preferences ? option('packages', { [preferences.name]: { [name]: value } }) : option(name, value)
    )
  );
}

function correctLastName({ names, shortNames, stems }: Folder, written: string): string | undefined {
  if (names.includes(written) || shortNames.includes(written)) return written;
  const stem = stemOf(written);
  // The style that the user chose wins a tie.
  const meant = likelyMeant(written, ...(stem === written ? [shortNames, names] : [names, shortNames]));
  // Extensions make short names look alike, so the stems must be near too.
  if (meant !== undefined && likelyMeant(stem, [stemOf(meant), meant]) !== undefined) return meant;
  const nearStem = likelyMeant(stem, stems);
  return nearStem && names[stems.indexOf(nearStem)];
}

function correctNames(
  verifier: Verifier,
  existing: PathNode,
  missing: readonly string[]
): string[] | undefined {
  const corrected: string[] = [];
  let node = existing;
  for (const [index, name] of missing.entries()) {
    const folder = verifier.list(node);
    let meant: string | undefined = name;
    if (index === missing.length - 1) meant = correctLastName(folder, name);
    else if (!folder.names.includes(name)) meant = likelyMeant(name, folder.names);
    if (meant === undefined) return undefined;
    corrected.push(meant);
    node = node.child(meant);
  }
  return corrected;
}

function suggestSpelling(
  verifier: Verifier,
  request: ResolveRequest,
  existing: PathNode,
  missing: string[]
): Omit<Diagnosis, 'cause'> {
  const [written, meant] = [missing.join('/'), correctNames(verifier, existing, missing)?.join('/')];
  if (meant === undefined || meant === written) return { fixes: [] };
  const stem = withoutQuery(request.specifier).replace(/\/+$/, '');
  const better = stem.endsWith(written)
    ? stem.slice(0, -written.length) + meant
    : path.join(existing.path, meant);
  const isCaseOnly = meant.toLowerCase() === written.toLowerCase();
  const fixes = verifier.verified(request, [(isCaseOnly ? write : guess)(better)]);
  return { notes: isCaseOnly ? ['The letter case differs from the disk.'] : [], fixes };
}

function diagnoseDirectory(verifier: Verifier, request: ResolveRequest, folder: PathNode): Diagnosis {
  const manifest = verifier.layout.manifestAt(folder);
  const byField = manifest ? fixByEntryField(verifier, request, manifest) : [];
  if (byField.length > 0)
    return { cause: `the only entry of ${manifest?.path} is in a field that is turned off`, fixes: byField };
  const cause = `${folder.path} is a folder with no entry and no index file`;
  const [only, ...others] = verifier
    .list(folder)
    .names.filter((name) => CODE.test(name) && !COMPANION.test(name));
  const inside = `${withoutQuery(request.specifier).replace(/\/$/, '')}/${only}`;
  return {
    cause,
    fixes: verifier.verified(request, [only !== undefined && others.length === 0 && guess(inside)])
  };
}

function diagnoseExtension(
  verifier: Verifier,
  request: ResolveRequest,
  file: PathNode
): Diagnosis | undefined {
  const [fix] = fixByExtension(verifier, request, file);
  if (fix?.kind !== 'add-extension') return undefined;
  const ending = unlistedExtensions(verifier, file).includes(fix.extension)
    ? fix.extension
    : `/${INDEX}${fix.extension}`;
  return {
    cause: `${path.normalize(file.path + ending)} exists, but \`extensions\` lacks '${fix.extension}'`,
    notes:
      verifier.settings.tsconfig && verifier.settings.usesDefaultExtensions
        ? ["Setting `extensions` replaces the defaults, so list '.ts' and '.tsx' as well."]
        : [],
    fixes: [
      fix,
      ...verifier.verified(request, [write(withoutQuery(request.specifier).replace(/\/$/, '') + ending)])
    ]
  };
}

/** Why there is no file at a path that the import led to. */
export function diagnoseMissingFile(verifier: Verifier, request: ResolveRequest, file: PathNode): Diagnosis {
  const [existing, missing] = splitAtMissing(verifier, file);
  const [first] = missing;
  const asFolder =
    first === undefined && existing.kind === 'directory'
      ? diagnoseDirectory(verifier, request, file)
      : undefined;
  const byExtension =
    asFolder?.fixes[0]?.kind === 'option' ? undefined : diagnoseExtension(verifier, request, file);
  const known = byExtension ?? asFolder;
  if (known !== undefined) return known;
  if (existing.kind === 'other') return { cause: `${existing.path} is not a regular file`, fixes: [] };
  if (existing.kind === 'file' || first === undefined)
    return { cause: `${existing.path} is a file, not a folder`, fixes: [] };
  if (missing.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES))
    return { cause: 'the name is too long for a file', fixes: [] };

  const candidates = ['', ...verifier.settings.extensions].map((ending) => existing.child(first + ending));
  const link = candidates.find((node) => verifier.layout.fs.kindOf(node) === 'missing' && node.isLink);
  if (link !== undefined)
    return { cause: `${link.path} is a symbolic link that leads nowhere or forms a loop`, fixes: [] };
  return { cause: `${file.path} does not exist`, ...suggestSpelling(verifier, request, existing, missing) };
}
