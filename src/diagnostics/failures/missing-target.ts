import path from 'node:path';
import { SCRIPT_EXTENSION, toSlashes } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { MissingTargetCause, Node, Question } from '../../resolver/outcome.js';
import { type Cure, type Diagnosis, guess, option } from '../fix.js';
import { cureByEntryField, cureByExtension } from './missing-file.js';
import { likelyMeant } from '../spelling.js';
import { quote, withoutQuery } from '../text.js';
import type { Trial } from '../verifier.js';

/** A spelling of the import that a pattern maps to a file which does exist. */
function respellPattern(trial: Trial, question: Question, file: Node): Cure[] {
  const specifier = withoutQuery(question.specifier);
  const written = path.posix.basename(specifier);
  const { names, stems } = trial.list(file.parent ?? file);
  const guesses = [
    likelyMeant(written, names, stems),
    path.parse(written).name,
    `${written}/index`,
    `${written}/index.js`
  ];
  const spellings = [...trial.settings.extensions.map((extension) => written + extension), ...guesses];
  return trial.firstProven(
    question,
    spellings.flatMap((name) => (name ? guess(specifier.slice(0, -written.length) + name) : []))
  );
}

/** Points the key at the file that the package's author seems to have meant. */
function cureByOverride(
  trial: Trial,
  question: Question,
  manifest: Manifest,
  { field, key }: MissingTargetCause,
  file: Node
): Cure[] {
  const name = trial.nameOf(manifest);
  if (name === undefined || key === undefined) return [];
  if (field === 'browser')
    return trial.firstProven(
      question,
      [`./${toSlashes(path.relative(manifest.directory.path, file.path))}`, null].map((target) =>
        option('packages', { [name]: { manifest: { browser: { [key]: target } } } })
      )
    );
  const near = trial.resolver.trace({ ...question, specifier: file.path }).outcome;
  if (near.kind !== 'file' || key.includes('*') || !SCRIPT_EXTENSION.test(near.path)) return [];
  const target = `./${toSlashes(path.relative(manifest.directory.path, near.path))}`;
  return trial.proven(question, [
    option('packages', { [name]: { manifest: { [field]: { [key]: target } } } })
  ]);
}

export function diagnoseMissingTarget(
  trial: Trial,
  question: Question,
  target: MissingTargetCause
): Diagnosis {
  const { manifest, field, key } = target;
  const file = trial.nodeAt(target.file);
  const source = key === undefined ? `the "${field}" field` : `${quote(key)} in the "${field}"`;
  const kind = trial.layout.fs.kindOf(file);
  const state =
    { directory: 'is a folder', file: 'is a file, but is written without "./" and so names a package' }[
      kind as string
    ] ?? 'does not exist';
  const cause = `${source} of ${manifest.path} points at ${file.path}, which ${state}`;

  // Where the import supplied the name, the mistake is likelier in the import.
  const respelt = key?.includes('*') ? respellPattern(trial, question, file) : [];
  if (respelt.length > 0) return { cause, cures: respelt };
  const cures =
    key === undefined
      ? [...cureByEntryField(trial, question, manifest), ...cureByExtension(trial, question, file)]
      : [];
  const where = { folder: manifest.directory.path, file: file.path };
  if (trial.isInstalled(manifest)) {
    cures.push(...cureByOverride(trial, question, manifest, target, file));
    return {
      cause,
      cures: cures.length > 0 || key?.includes('*') ? cures : [{ kind: 'reinstall', ...where }]
    };
  }

  const twin = ['.ts', '.tsx', '.mts', '.cts'].find((ending) =>
    trial.list(file.parent ?? file).names.includes(path.parse(file.name).name + ending)
  );
  const isOwn =
    trial.layout.scopeOf(trial.resolver.origins.of(question.importer).directory)?.path === manifest.path;
  const notes = isOwn ? [] : ['This is a linked workspace package, so it may need building first.'];
  if (!isOwn) cures.push({ kind: 'build', ...where });
  if (twin !== undefined) cures.push(...trial.proven(question, [{ kind: 'add-extension', extension: twin }]));
  if (!trial.settings.tsconfig) cures.push(...trial.proven(question, [option('tsconfig', true)]));
  return { cause, notes, cures };
}
