import path from 'node:path';
import { SCRIPT_EXTENSION } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { Node, Question } from '../../resolver/outcome.js';
import { type Cure, type Diagnosis, guess, option, write } from '../fix.js';
import { type Folder, stemOf } from '../folder.js';
import { likelyMeant } from '../spelling.js';
import { withoutQuery } from '../text.js';
import type { Trial } from '../verifier.js';

const MAX_NAME_BYTES = 255;
const CODE = /\.[cm]?[jt]sx?$/;
/** Files that go with a module, and do not stand in for it. */
const COMPANION = /\.(?:d|test|spec|stories|bench|config)\.|\.map$/;
const NO_ENTRY_FIELDS = ['bin', 'name', 'description'];

/** The deepest path that exists, and the names that lead from it to the file. */
function splitAtMissing({ layout }: Trial, file: Node): [existing: Node, missing: string[]] {
  const missing: string[] = [];
  let node = file;
  for (; node.parent !== undefined && layout.fs.kindOf(node) === 'missing'; node = node.parent)
    missing.push(node.name);
  return [node, missing.reverse()];
}

/** The extensions, likeliest first, under which a name is on disk although `extensions` does not list them. */
function unlistedExtensions(trial: Trial, { parent, name: stem }: Node): string[] {
  const rank = (extension: string): number => (CODE.test(extension) ? 0 : 10) + extension.split('.').length;
  return (parent ? trial.list(parent).names : [])
    .filter((name) => name[stem.length] === '.' && name.startsWith(stem))
    .map((name) => name.slice(stem.length))
    .filter((extension) => !COMPANION.test(extension) && !trial.settings.extensions.includes(extension))
    .filter((extension) => CODE.test(extension) || extension.lastIndexOf('.') === 0)
    .sort((a, b) => rank(a) - rank(b));
}

/** The extension to add, for a path as a file or as a folder with an index. */
export function cureByExtension(trial: Trial, question: Question, file: Node): Cure[] {
  const extensions = [file, file.child('index')].flatMap((stem) => unlistedExtensions(trial, stem));
  return trial.firstProven(
    question,
    extensions.map((extension) => ({ kind: 'add-extension', extension }))
  );
}

/** For a package whose entry is in a field that is off. */
export function cureByEntryField(trial: Trial, question: Question, { json, rules }: Manifest): Cure[] {
  const { mainFields, browser } = rules ?? trial.settings;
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
  return trial.firstProven(
    question,
    changes.map(([name, value]) =>
      rules ? option('packages', { [rules.name]: { [name]: value } }) : option(name, value)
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

function correctNames(trial: Trial, existing: Node, missing: readonly string[]): string[] | undefined {
  const corrected: string[] = [];
  let node = existing;
  for (const [index, name] of missing.entries()) {
    const folder = trial.list(node);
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
  trial: Trial,
  question: Question,
  existing: Node,
  missing: string[]
): Omit<Diagnosis, 'cause'> {
  const [written, meant] = [missing.join('/'), correctNames(trial, existing, missing)?.join('/')];
  if (meant === undefined || meant === written) return { cures: [] };
  const stem = withoutQuery(question.specifier).replace(/\/+$/, '');
  const better = stem.endsWith(written)
    ? stem.slice(0, -written.length) + meant
    : path.join(existing.path, meant);
  const isCaseOnly = meant.toLowerCase() === written.toLowerCase();
  const cures = trial.proven(question, [(isCaseOnly ? write : guess)(better)]);
  return { notes: isCaseOnly ? ['The letter case differs from the disk.'] : [], cures };
}

function diagnoseDirectory(trial: Trial, question: Question, folder: Node): Diagnosis {
  const manifest = trial.layout.manifestAt(folder);
  const byField = manifest ? cureByEntryField(trial, question, manifest) : [];
  if (byField.length > 0)
    return { cause: `the only entry of ${manifest?.path} is in a field that is turned off`, cures: byField };
  const cause = `${folder.path} is a folder with no entry and no index file`;
  const [only, ...others] = trial
    .list(folder)
    .names.filter((name) => CODE.test(name) && !COMPANION.test(name));
  const inside = `${withoutQuery(question.specifier).replace(/\/$/, '')}/${only}`;
  return {
    cause,
    cures: trial.proven(question, [only !== undefined && others.length === 0 && guess(inside)])
  };
}

function diagnoseExtension(trial: Trial, question: Question, file: Node): Diagnosis | undefined {
  const [cure] = cureByExtension(trial, question, file);
  if (cure?.kind !== 'add-extension') return undefined;
  const ending = unlistedExtensions(trial, file).includes(cure.extension)
    ? cure.extension
    : `/index${cure.extension}`;
  return {
    cause: `${path.normalize(file.path + ending)} exists, but \`extensions\` lacks '${cure.extension}'`,
    notes:
      trial.settings.tsconfig && trial.settings.usesDefaultExtensions
        ? ["Setting `extensions` replaces the defaults, so list '.ts' and '.tsx' as well."]
        : [],
    cures: [
      cure,
      ...trial.proven(question, [write(withoutQuery(question.specifier).replace(/\/$/, '') + ending)])
    ]
  };
}

/** Why there is no file at a path that the import led to. */
export function diagnoseMissingFile(trial: Trial, question: Question, file: Node): Diagnosis {
  const [existing, missing] = splitAtMissing(trial, file);
  const [first] = missing;
  const asFolder =
    first === undefined && existing.kind === 'directory'
      ? diagnoseDirectory(trial, question, file)
      : undefined;
  const byExtension =
    asFolder?.cures[0]?.kind === 'option' ? undefined : diagnoseExtension(trial, question, file);
  const known = byExtension ?? asFolder;
  if (known !== undefined) return known;
  if (existing.kind === 'other') return { cause: `${existing.path} is not a regular file`, cures: [] };
  if (existing.kind === 'file' || first === undefined)
    return { cause: `${existing.path} is a file, not a folder`, cures: [] };
  if (missing.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES))
    return { cause: 'the name is too long for a file', cures: [] };

  const candidates = ['', ...trial.settings.extensions].map((ending) => existing.child(first + ending));
  const link = candidates.find((node) => trial.layout.fs.kindOf(node) === 'missing' && node.isLink);
  if (link !== undefined)
    return { cause: `${link.path} is a symbolic link that leads nowhere or forms a loop`, cures: [] };
  return { cause: `${file.path} does not exist`, ...suggestSpelling(trial, question, existing, missing) };
}
