import path from 'node:path';
import { listNames } from '../fs/list-names.js';
import type { Node } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { likelyMeant } from './spelling.js';
import { type Diagnosis, quote } from './text.js';

const MAX_NAME_BYTES = 255;

/** The deepest path that exists, and the names that lead from it to the file. */
function splitAtMissing({ layout }: Resolver, file: Node): [existing: Node, missing: string[]] {
  const missing: string[] = [];
  let node = file;
  for (; node.parent !== undefined && layout.fs.kindOf(node) === 'missing'; node = node.parent)
    missing.push(node.name);
  return [node, missing.reverse()];
}

/** The same name with an extension that `extensions` does not list. */
function unlistedExtension({ settings }: Resolver, folder: Node, stem: string): string | undefined {
  const matches = listNames(folder.path).filter(
    (name) => name.startsWith(`${stem}.`) && path.parse(name).name === stem
  );
  const isCode = (name: string): boolean => /\.[cm]?[jt]sx?$/.test(name);
  const extension = path.extname(matches.find(isCode) ?? matches[0] ?? '');
  return extension === '' || settings.extensions.includes(extension) ? undefined : extension;
}

/** How each file of a folder could be imported, in the style that the user chose. */
function spellingsIn({ settings }: Resolver, folder: Node, written: string): string[] {
  const names = listNames(folder.path);
  const implied = settings.tsconfig && settings.usesDefaultExtensions ? ['.ts', '.tsx', '.jsx'] : [];
  const omissible = [...settings.extensions, ...implied];
  const stems = names
    .filter((name) => omissible.includes(path.extname(name)))
    .map((name) => path.parse(name).name);
  return path.extname(written) === '' ? [...stems, ...names] : [...names, ...stems];
}

function correctLastName(resolver: Resolver, folder: Node, written: string): string | undefined {
  const spellings = spellingsIn(resolver, folder, written).filter((spelling) => spelling !== written);
  const stem = path.parse(written).name;
  const names = listNames(folder.path);
  const stemOf = (name: string): string => path.parse(name).name;
  const nearStem = likelyMeant(stem, names.map(stemOf));
  // Extensions make short names look alike, so the stems must be near too.
  const meant = likelyMeant(written, spellings);
  if (meant !== undefined && likelyMeant(stem, [stemOf(meant), meant]) !== undefined) return meant;
  return names.find((name) => name !== written && stemOf(name) === nearStem);
}

function correctNames(resolver: Resolver, existing: Node, missing: readonly string[]): string[] | undefined {
  const corrected: string[] = [];
  let folder = existing;
  for (const [index, name] of missing.entries()) {
    const isLast = index === missing.length - 1;
    const spellings = isLast ? spellingsIn(resolver, folder, name) : listNames(folder.path);
    let meant = spellings.includes(name) ? name : undefined;
    meant ??= isLast ? correctLastName(resolver, folder, name) : likelyMeant(name, spellings);
    if (meant === undefined) return undefined;
    corrected.push(meant);
    folder = folder.child(meant);
  }
  return corrected;
}

function suggestSpelling(resolver: Resolver, existing: Node, missing: string[], specifier: string): string[] {
  const [written, meant] = [missing.join('/'), correctNames(resolver, existing, missing)?.join('/')];
  if (meant === undefined || meant === written) return [];
  const stem = specifier.replace(/\/+$/, '');
  const better = stem.endsWith(written)
    ? stem.slice(0, -written.length) + meant
    : path.join(existing.path, meant);
  const isCaseOnly = meant.toLowerCase() === written.toLowerCase();
  return [
    isCaseOnly
      ? `The letter case differs from the disk. Write ${quote(better)}.`
      : `Did you mean ${quote(better)}?`
  ];
}

function diagnoseDirectory(resolver: Resolver, folder: Node): Diagnosis {
  const cause = `${folder.path} is a folder with no entry and no index file`;
  const extension = unlistedExtension(resolver, folder, 'index');
  return [
    cause,
    extension ? `It has index${extension}. Add '${extension}' to \`extensions\`.` : 'Import a file inside it.'
  ];
}

/** Why there is no file at a path that `specifier` led to. */
export function diagnoseMissingFile(resolver: Resolver, file: Node, specifier: string): Diagnosis {
  const [existing, missing] = splitAtMissing(resolver, file);
  const extension = file.parent && unlistedExtension(resolver, file.parent, file.name);
  if (extension !== undefined) {
    const cure = `Add '${extension}' to \`extensions\`, or write ${quote(specifier + extension)}.`;
    return [`${file.path}${extension} exists, but \`extensions\` lacks '${extension}'`, cure];
  }
  if (existing.kind === 'other') return [`${existing.path} is not a regular file`];
  if (existing.kind === 'file') return [`${existing.path} is a file, not a folder`];
  const [first] = missing;
  if (first === undefined) return diagnoseDirectory(resolver, file);
  if (missing.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES))
    return ['the name is too long for a file'];

  const candidates = [
    existing.child(first),
    ...resolver.settings.extensions.map((ending) => existing.child(first + ending))
  ];
  const link = candidates.find((node) => node.isLink && node.kind === 'missing');
  if (link !== undefined)
    return [`${link.path} is a symbolic link that leads nowhere or forms a loop`, 'Repair the link.'];
  return [`${file.path} does not exist`, ...suggestSpelling(resolver, existing, missing, specifier)];
}
