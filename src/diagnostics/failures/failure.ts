import { isFault } from '../../fs/fatal-error.js';
import type { Cause, Question, Unresolved } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import { diagnoseBrokenManifest } from './broken-manifest.js';
import { type Cure, type Diagnosis, option, wordCures } from '../fix.js';
import { describeMapFailure, diagnoseMapFailure } from './map-failure.js';
import { diagnoseAlias } from './missing-alias.js';
import { diagnoseMissingFile } from './missing-file.js';
import { diagnoseMissingPackage } from './missing-package.js';
import { diagnoseMissingTarget } from './missing-target.js';
import { type Log, log, printable, quote, withoutQuery } from '../text.js';
import { Trial } from '../verifier.js';

/** A log that offers cures, and the same advice without its headline. */
export interface Advice {
  log: Log & { meta: { cures: Cure[] } };
  body: string;
}

function diagnoseRefusal(
  trial: Trial,
  question: Question,
  cause: string,
  name: 'jail' | 'modulesOnly',
  value: unknown
): Diagnosis {
  const canBeExternal = !question.isEntry && !isPath(question.specifier);
  return {
    cause,
    cures: trial.proven(question, [
      option(name, value),
      canBeExternal && { kind: 'external', pattern: question.specifier }
    ])
  };
}

function diagnose(trial: Trial, question: Question, cause: Cause): Diagnosis {
  switch (cause.reason) {
    case 'map':
      return diagnoseMapFailure(trial, question, cause);
    case 'missing-target':
      return diagnoseMissingTarget(trial, question, cause);
    case 'no-file':
      return diagnoseMissingFile(trial, question, trial.nodeAt(cause.file));
    case 'no-package':
      return diagnoseMissingPackage(trial, question, cause);
    case 'no-alias':
      return diagnoseAlias(trial, question, cause);
    case 'no-fallback': {
      const target = { ...question, specifier: cause.target, importer: undefined };
      const inner = diagnose(trial, target, cause.failure.cause);
      const cures = inner.cures.flatMap((cure) => {
        if (cure.kind === 'write') return option('fallback', { [cause.key]: cure.specifier });
        return cure.kind === 'install' ? cure : [];
      });
      const opening = `\`fallback\` maps ${quote(cause.key)} to ${quote(cause.target)}, which does not resolve from ${trial.settings.rootDir}`;
      return {
        cause: opening,
        cures:
          cures.length > 0 || isPath(cause.target)
            ? trial.proven(question, cures)
            : [{ kind: 'install', name: packageNameOf(cause.target) }]
      };
    }
    case 'no-scope':
      return {
        cause: 'a "#" import needs a package.json with an "imports" field, and none is above the importer',
        cures: []
      };
    case 'invalid-specifier':
      return { cause: `it is not a valid specifier (${cause.detail})`, cures: [] };
    case 'broken-manifest':
      return diagnoseBrokenManifest(cause.manifest);
    case 'cycle':
      return {
        cause: `${quote(cause.key)} in the "${cause.field}" of ${cause.manifest.path} is part of a cycle`,
        cures: []
      };
    case 'jail': {
      let wider = trial.layout.canonicalAt(trial.settings.jail as string);
      while (wider.parent && !trial.layout.isWithin(trial.nodeAt(cause.file), wider.path))
        wider = wider.parent;
      return diagnoseRefusal(
        trial,
        question,
        `${cause.file.path} is outside \`jail\` (${trial.settings.jail})`,
        'jail',
        wider.path
      );
    }
    case 'not-a-module': {
      const text = `${cause.file.path} is not an ES module, and \`modulesOnly\` is on`;
      return {
        ...diagnoseRefusal(trial, question, text, 'modulesOnly', false),
        notes: ['To bundle CommonJS you also need @rollup/plugin-commonjs.']
      };
    }
    case 'fault':
      return { cause: cause.message.replace(/\.$/, ''), cures: [] };
  }
}

/** What the host's own options have to do with a failure. It is likelier to be the mistake than what the disk lacks. */
function withCircumstances(trial: Trial, question: Question, diagnosis: Diagnosis): Diagnosis {
  const { circumstances, settings } = trial;
  const { specifier, importer } = question;
  const name = packageNameOf(specifier);
  if (!isPath(specifier) && name !== specifier && circumstances.isExternal?.(name, importer)) {
    const pattern = new RegExp(`^${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(/|$)`);
    const { externals } = settings.options;
    const include = [...(settings.externals?.include ?? []), name];
    return {
      cause: diagnosis.cause,
      notes: [`\`external\` has ${quote(name)}, but a string there does not cover subpaths.`],
      cures: trial.proven(question, [
        { kind: 'external', pattern },
        option('externals', externals ? { include } : { from: [], include })
      ])
    };
  }
  if (!circumstances.hostHasFileSystem || settings.options.fs) return diagnosis;
  return {
    cause: diagnosis.cause,
    notes: ["Rollup's own `fs` option is set, but this plugin has read the real disk."],
    cures: [{ kind: 'share-fs' }]
  };
}

/** Other tools match on how this line opens. */
function headline(
  { rootDir }: Resolver['settings'],
  { specifier, importer }: Question,
  cause: string
): string {
  return `Could not resolve import ${quote(withoutQuery(specifier))} in ${importer ?? rootDir}: ${cause}.`;
}

/** The cause alone, for the warning about an `exports` or `imports` map. */
export function describeFailure(resolver: Resolver, question: Question, { code, cause }: Unresolved): Log {
  const text =
    cause.reason === 'map' ? describeMapFailure(cause) : diagnose(new Trial(resolver), question, cause).cause;
  return log(code, headline(resolver.settings, question, text));
}

export function adviceOf(
  code: string,
  opening: string,
  cause: string,
  { notes = [], cures }: Omit<Diagnosis, 'cause'>
): Advice {
  const lines = [...notes, ...wordCures(cures)];
  return {
    log: { ...log(code, opening, ...lines), meta: { cures } },
    body: [cause, ...lines].map(printable).join('\n  ')
  };
}

export function adviseOnFailure(trial: Trial, question: Question, failure: Unresolved): Advice {
  let diagnosis: Diagnosis;
  try {
    diagnosis = withCircumstances(trial, question, diagnose(trial, question, failure.cause));
  } catch (error) {
    if (!isFault(error)) throw error;
    diagnosis = { cause: error.message.replace(/\.$/, ''), cures: [] };
  }
  return adviceOf(
    failure.code,
    headline(trial.settings, question, diagnosis.cause),
    `Cause: ${diagnosis.cause}.`,
    diagnosis
  );
}

/** The cause and the cure. */
export function explainFailure(resolver: Resolver, question: Question, failure: Unresolved): Log {
  return adviseOnFailure(new Trial(resolver), question, failure).log;
}
