import type { Cause, Question } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Cure, Diagnosis } from '../fix.js';
import { diagnoseMissingFile } from './missing-file.js';
import { list, quote } from '../text.js';
import type { Trial } from '../verifier.js';

type AliasCause = Extract<Cause, { reason: 'no-alias' }>;

const MAX_NAME_LENGTH = 214;
const PACKAGE_NAME = /^(?:@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i;

/** The target with a `*` where it would find the file. */
function cureByStar(
  trial: Trial,
  question: Question,
  { config, pattern, targets, files }: AliasCause,
  index: number
): Cure[] {
  const [prefix = '', suffix = ''] = pattern.split('*');
  const rest = question.specifier.slice(prefix.length, question.specifier.length - suffix.length);
  const isThere =
    trial.resolver.trace({ ...question, specifier: `${files[index]?.path}/${rest}` }).outcome.kind === 'file';
  return isThere
    ? [{ kind: 'paths-target', config, key: pattern, target: `${targets[index]?.replace(/\/$/, '')}/*` }]
    : [];
}

export function diagnoseAlias(trial: Trial, question: Question, alias: AliasCause): Diagnosis {
  const { config, pattern, targets, files } = alias;
  const cause = `${quote(pattern)} in the "paths" of ${config} leads to no code at ${list(files.map((file) => file.path))}`;
  const starless = pattern.includes('*') ? targets.findIndex((target) => !target.includes('*')) : -1;
  if (starless >= 0) {
    const notes = [
      `The target ${quote(targets[starless])} lacks its "*", so the rest of the import is dropped.`
    ];
    return { cause, notes, cures: cureByStar(trial, question, alias, starless) };
  }
  const cures = files
    .map((file) => diagnoseMissingFile(trial, question, trial.nodeAt(file)).cures)
    .find((some) => some.length > 0);
  const isDeclaration = files.some(
    (file) =>
      file.name.endsWith('.d.ts') || trial.layout.fs.kindOf(trial.nodeAt(file).plus('.d.ts')) === 'file'
  );
  return { cause, notes: isDeclaration ? ['A declaration file cannot be bundled.'] : [], cures: cures ?? [] };
}

export function isPackageName(specifier: string): boolean {
  const name = packageNameOf(specifier);
  return name.length <= MAX_NAME_LENGTH && PACKAGE_NAME.test(name);
}

/** For a specifier that can be no package, or that the config of `rootDir` knows: an alias that this importer lacks. */
export function diagnoseUnknownAlias(trial: Trial, question: Question): Diagnosis | undefined {
  const { resolver } = trial;
  const { governance } = resolver.origins.of(question.importer);
  if (governance === undefined) return undefined;
  const atRoot = isPackageName(question.specifier)
    ? resolver.trace({ ...question, importer: undefined }).outcome
    : undefined;
  if (atRoot !== undefined && !(atRoot.kind === 'file' && atRoot.found.aliasOf)) return undefined;
  const { config } = governance;
  const cause = config
    ? `${config} is the config that applies to this file, and it has no alias that leads to it`
    : 'no tsconfig.json applies to this file';
  return { cause, cures: [] };
}
