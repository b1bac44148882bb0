import path from 'node:path';
import { isFault } from '../fs/fault.js';
import { listNames } from '../fs/list-names.js';
import { isInstalled } from '../fs/paths.js';
import type { Cause, MissingTargetCause, Node, Unresolved } from '../resolver/outcome.js';
import type { Question, Resolver } from '../resolver/resolver.js';
import { describeBrokenManifest } from './broken-manifest.js';
import { cureMapFailure, describeMapFailure } from './map-failure.js';
import { diagnoseMissingFile } from './missing-file.js';
import { diagnoseMissingPackage } from './missing-package.js';
import { likelyMeant } from './spelling.js';
import { type Diagnosis, list, type Log, log, quote } from './text.js';

/** A spelling of the import that a pattern maps to a file which does exist. */
function respellPattern(resolver: Resolver, question: Question, file: Node): string | undefined {
  const specifier = withoutQuery(question.specifier);
  const written = path.posix.basename(specifier);
  const names = listNames(file.parent?.path ?? '').flatMap((name) => [name, path.parse(name).name]);
  const guesses = [
    likelyMeant(written, names),
    path.parse(written).name,
    `${written}/index`,
    `${written}/index.js`
  ];
  return [...resolver.settings.extensions.map((extension) => written + extension), ...guesses]
    .flatMap((name) => (name === undefined ? [] : specifier.slice(0, -written.length) + name))
    .find((guess) => resolver.trace({ ...question, specifier: guess }).outcome.kind === 'file');
}

function diagnoseMissingTarget(resolver: Resolver, question: Question, cause: MissingTargetCause): Diagnosis {
  const { manifest, field, key, file } = cause;
  const { layout, origins } = resolver;
  const source = key === undefined ? `the "${field}" field` : `${quote(key)} in the "${field}"`;
  const state = file.kind === 'directory' ? 'is a folder' : 'does not exist';
  const text = `${source} of ${manifest.path} points at ${file.path}, which ${state}`;

  // Where the import supplied the name, the mistake is likelier in the import.
  const meant = key?.includes('*') ? respellPattern(resolver, question, file) : undefined;
  if (meant !== undefined) return [text, `Did you mean ${quote(meant)}?`];
  if (isInstalled(layout.fs.realOf(manifest.directory.child('package.json')).path)) {
    return [text, 'Check the import, then reinstall the package or try another version of it.'];
  }
  if (layout.scopeOf(origins.of(question.importer).directory)?.path === manifest.path)
    return [text, 'Create the file or correct the manifest.'];
  return [text, 'This is a linked workspace package, so it may need building first.'];
}

function diagnoseAlias(
  resolver: Resolver,
  { specifier }: Question,
  { config, pattern, files }: Extract<Cause, { reason: 'no-alias' }>
): Diagnosis {
  const cause = `${quote(pattern)} in the "paths" of ${config} leads to no code at ${list(files.map((file) => file.path))}`;
  const cures = files.flatMap((file) =>
    diagnoseMissingFile(resolver, file, withoutQuery(specifier)).slice(1)
  );
  return [cause, cures[0] ?? 'Create the file or correct "paths". A declaration file cannot be bundled.'];
}

function diagnose(resolver: Resolver, question: Question, cause: Cause): Diagnosis {
  switch (cause.reason) {
    case 'map':
      return [describeMapFailure(cause), ...cureMapFailure(resolver, question, cause)];
    case 'missing-target':
      return diagnoseMissingTarget(resolver, question, cause);
    case 'no-file':
      return diagnoseMissingFile(resolver, cause.file, withoutQuery(question.specifier));
    case 'no-package':
      return diagnoseMissingPackage(resolver, question, cause);
    case 'no-alias':
      return diagnoseAlias(resolver, question, cause);
    case 'no-scope':
      return ['no package.json is above the importer', 'A "#" import needs one, with an "imports" field.'];
    case 'invalid-specifier':
      return [`it is not a valid specifier (${cause.detail})`];
    case 'broken-manifest':
      return [describeBrokenManifest(cause.manifest), 'Correct the file.'];
    case 'cycle':
      return [
        `${quote(cause.key)} in the "${cause.field}" of ${cause.manifest.path} is part of a cycle`,
        'Point it at a file.'
      ];
    case 'jail':
      return [
        `${cause.file.path} is outside \`jail\` (${resolver.settings.jail})`,
        'Widen `jail`, or list the import in `external`.'
      ];
    case 'not-a-module':
      return [
        `${cause.file.path} is not an ES module, and \`modulesOnly\` is on`,
        'Turn `modulesOnly` off and add @rollup/plugin-commonjs, or list the import in `external`.'
      ];
    case 'fault':
      return [cause.message.replace(/\.$/, '')];
  }
}

function withoutQuery(specifier: string): string {
  return specifier.split('?')[0] as string;
}

/** Other tools match on how this line opens. */
function headline({ settings }: Resolver, { specifier, importer }: Question, cause: string): string {
  return `Could not resolve import ${quote(withoutQuery(specifier))} in ${importer ?? settings.rootDir}: ${cause}.`;
}

/** The cause alone, for the warning about an `exports` or `imports` map. */
export function describeFailure(resolver: Resolver, question: Question, { code, cause }: Unresolved): Log {
  const text = cause.reason === 'map' ? describeMapFailure(cause) : diagnose(resolver, question, cause)[0];
  return log(code, headline(resolver, question, text));
}

/** The cause and the cure. */
export function explainFailure(resolver: Resolver, question: Question, failure: Unresolved): Log {
  let diagnosis: Diagnosis;
  try {
    diagnosis = diagnose(resolver.uncached(), question, failure.cause);
  } catch (error) {
    if (!isFault(error)) throw error;
    diagnosis = [error.message.replace(/\.$/, '')];
  }
  const [cause, ...cures] = diagnosis;
  return log(failure.code, headline(resolver, question, cause), ...cures);
}
