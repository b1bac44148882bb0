import { isFatalError } from '../../fs/fatal-error.js';
import type { Cause, ResolveRequest, Unresolved } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import { diagnoseBrokenManifest } from './broken-manifest.js';
import { type Fix, type Diagnosis, option, describeFixes } from '../fix.js';
import { describeMapFailure, diagnoseMapFailure } from './map-failure.js';
import { diagnoseAlias } from './missing-alias.js';
import { diagnoseMissingFile } from './missing-file.js';
import { diagnoseMissingPackage } from './missing-package.js';
import { diagnoseMissingTarget } from './missing-target.js';
import { type Log, log, printable, quote, withoutQuery } from '../text.js';
import { Verifier } from '../verifier.js';

/** A log that offers fixes, and the same text without its headline. */
export interface Diagnostic {
  log: Log & { meta: { fixes: Fix[] } };
  body: string;
}

function diagnoseRefusal(
  verifier: Verifier,
  request: ResolveRequest,
  cause: string,
  name: 'jail' | 'modulesOnly',
  value: unknown
): Diagnosis {
  const canBeExternal = !request.isEntry && !isPath(request.specifier);
  return {
    cause,
    fixes: verifier.verified(request, [
      option(name, value),
      canBeExternal && { kind: 'external', pattern: request.specifier }
    ])
  };
}

function diagnose(verifier: Verifier, request: ResolveRequest, cause: Cause): Diagnosis {
  switch (cause.reason) {
    case 'map':
      return diagnoseMapFailure(verifier, request, cause);
    case 'missing-target':
      return diagnoseMissingTarget(verifier, request, cause);
    case 'no-file':
      return diagnoseMissingFile(verifier, request, verifier.nodeAt(cause.file));
    case 'no-package':
      return diagnoseMissingPackage(verifier, request, cause);
    case 'no-alias':
      return diagnoseAlias(verifier, request, cause);
    case 'no-fallback': {
      const target = { ...request, specifier: cause.target, importer: undefined };
      const inner = diagnose(verifier, target, cause.failure.cause);
      const fixes = inner.fixes.flatMap((fix) => {
        if (fix.kind === 'write') return option('fallback', { [cause.key]: fix.specifier });
        return fix.kind === 'install' ? fix : [];
      });
      const opening = `\`fallback\` maps ${quote(cause.key)} to ${quote(cause.target)}, which does not resolve from ${verifier.settings.rootDir}`;
      return {
        cause: opening,
        fixes:
          fixes.length > 0 || isPath(cause.target)
            ? verifier.verified(request, fixes)
            : [{ kind: 'install', name: packageNameOf(cause.target) }]
      };
    }
    case 'no-scope':
      return {
        cause: 'a "#" import needs a package.json with an "imports" field, and none is above the importer',
        fixes: []
      };
    case 'invalid-specifier':
      return { cause: `it is not a valid specifier (${cause.detail})`, fixes: [] };
    case 'broken-manifest':
      return diagnoseBrokenManifest(cause.manifest);
    case 'cycle':
      return {
        cause: `${quote(cause.key)} in the "${cause.field}" of ${cause.manifest.path} is part of a cycle`,
        fixes: []
      };
    case 'jail': {
      let wider = verifier.layout.canonicalAt(verifier.settings.jail as string);
      while (wider.parent && !verifier.layout.isWithin(verifier.nodeAt(cause.file), wider.path))
        wider = wider.parent;
      return diagnoseRefusal(
        verifier,
        request,
        `${cause.file.path} is outside \`jail\` (${verifier.settings.jail})`,
        'jail',
        wider.path
      );
    }
    case 'not-a-module': {
      const text = `${cause.file.path} is not an ES module, and \`modulesOnly\` is on`;
      return {
        ...diagnoseRefusal(verifier, request, text, 'modulesOnly', false),
        notes: ['To bundle CommonJS you also need @rollup/plugin-commonjs.']
      };
    }
    case 'fatal':
      return { cause: cause.message.replace(/\.$/, ''), fixes: [] };
  }
}

/** What the host's own options have to do with a failure. It is likelier to be the mistake than what the disk lacks. */
function withCircumstances(verifier: Verifier, request: ResolveRequest, diagnosis: Diagnosis): Diagnosis {
  const { circumstances, settings } = verifier;
  const { specifier, importer } = request;
  const name = packageNameOf(specifier);
  if (!isPath(specifier) && name !== specifier && circumstances.isExternal?.(name, importer)) {
    const pattern = new RegExp(`^${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(/|$)`);
    const { externals } = settings.options;
    const include = [...(settings.externals?.include ?? []), name];
    return {
      cause: diagnosis.cause,
      notes: [`\`external\` has ${quote(name)}, but a string there does not cover subpaths.`],
      fixes: verifier.verified(request, [
        { kind: 'external', pattern },
        option('externals', externals ? { include } : { from: [], include })
      ])
    };
  }
  if (!circumstances.hostHasFileSystem || settings.options.fs) return diagnosis;
  return {
    cause: diagnosis.cause,
    notes: ["Rollup's own `fs` option is set, but this plugin has read the real disk."],
    fixes: [{ kind: 'share-fs' }]
  };
}

/** Other tools match on how this line opens. */
function headline(
  { rootDir }: Resolver['settings'],
  { specifier, importer }: ResolveRequest,
  cause: string
): string {
  return `Could not resolve import ${quote(withoutQuery(specifier))} in ${importer ?? rootDir}: ${cause}.`;
}

/** The cause alone, for the warning about an `exports` or `imports` map. */
export function describeFailure(
  resolver: Resolver,
  request: ResolveRequest,
  { code, cause }: Unresolved
): Log {
  const text =
    cause.reason === 'map'
      ? describeMapFailure(cause)
      : diagnose(new Verifier(resolver), request, cause).cause;
  return log(code, headline(resolver.settings, request, text));
}

export function diagnosticOf(
  code: string,
  opening: string,
  cause: string,
  { notes = [], fixes }: Omit<Diagnosis, 'cause'>
): Diagnostic {
  const lines = [...notes, ...describeFixes(fixes)];
  return {
    log: { ...log(code, opening, ...lines), meta: { fixes } },
    body: [cause, ...lines].map(printable).join('\n  ')
  };
}

export function diagnoseFailure(
  verifier: Verifier,
  request: ResolveRequest,
  failure: Unresolved
): Diagnostic {
  let diagnosis: Diagnosis;
  try {
    diagnosis = withCircumstances(verifier, request, diagnose(verifier, request, failure.cause));
  } catch (error) {
    if (!isFatalError(error)) throw error;
    diagnosis = { cause: error.message.replace(/\.$/, ''), fixes: [] };
  }
  return diagnosticOf(
    failure.code,
    headline(verifier.settings, request, diagnosis.cause),
    `Cause: ${diagnosis.cause}.`,
    diagnosis
  );
}

/** The cause and the fix. */
export function describeFailureWithFixes(
  resolver: Resolver,
  request: ResolveRequest,
  failure: Unresolved
): Log {
  return diagnoseFailure(new Verifier(resolver), request, failure).log;
}
