// Imports that `externals` has left out, and that the output makes in another way than the source did.
import { outputNameOf } from '../../host/kept-require.js';
import { append } from '../../libraries/lists.js';
import type { Resolver } from '../../resolver/resolver.js';
import { needsCompleting } from '../../resolver/run-time.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import type { Facts, Output, Rule } from '../facts/facts.js';
import type { LeftOutImport } from '../facts/notes.js';
import { defaultImportsIn, defaultIsWhole } from '../../syntax/default-exports.js';
import { findTopLevelAwait, wrapsDefault } from '../facts/published-code.js';
import { type Finding, mistake } from '../fixes/finding.js';
import { literal, quote } from '../fixes/text.js';

/** The files that run as the library loads: those that an import or a plain `require()` leads to from an entry. */
function findEarlyFiles({ graph, notes: { requireCalls }, resolver }: Facts): Set<string> {
  const children = new Map<string, string[]>();
  const early = new Set<string>();
  for (const { id, isEntry } of graph.modules) {
    const importers = graph.importersOf(id);
    if (isEntry || importers.length === 0) early.add(id);
    for (const importer of importers) append(children, importer, id);
  }
  for (const importer of early) {
    const isPlainByFile = new Map<string, boolean>();
    for (const { specifier, isPlain } of requireCalls.get(importer) ?? []) {
      const outcome = resolver.resolve({ specifier, importer, isRequire: true, isEntry: false });
      if (outcome.kind === 'file' && !isPlainByFile.get(outcome.path))
        isPlainByFile.set(outcome.path, isPlain);
    }
    for (const id of children.get(importer) ?? []) if (isPlainByFile.get(id) !== false) early.add(id);
  }
  return early;
}

const callOf = ({ request }: LeftOutImport): string =>
  `\`require(${literal(request.specifier)})\` in ${request.importer}`;

/** Rolldown leaves a `require()` a call, which in ES output works only on the platform 'node'. */
function findRequiresInEs({ leftOut, resolver }: Facts, { chunks, format }: Output): Finding[] {
  if (format !== 'es' || chunks.some(({ code }) => code.includes('createRequire'))) return [];
  return leftOut
    .filter(({ request }) => request.isRequire)
    .map((use) =>
      mistake(
        'require-in-es',
        callOf(use),
        `${callOf(use)} stays a call, but ES output has no \`require\``,
        `${resolver.settings.platform ? 'Write an import in its place' : "Set `platform: 'node'`, or write an import in its place"}`
      )
    );
}

/** A call that stays needs a `require` or a global when it runs. */
function findStrandedCalls({ host, leftOut }: Facts, { format, globals, paths }: Output): Finding[] {
  return leftOut.flatMap((use) => {
    const { id } = use.outcome;
    const url = /^https?:/.exec(outputNameOf(paths, id, host.rollupMajor) ?? '')?.input;
    const isScript = format === 'iife' || format === 'umd';
    const works = isScript
      ? outputNameOf(globals, id, host.rollupMajor)
      : (format === 'es' || format === 'cjs') && url === undefined;
    if (!use.staysCall || works) return [];
    return mistake(
      'stranded-require',
      callOf(use),
      `${callOf(use)} stays a call, which ${isScript ? `in a browser has no global to read` : `cannot load ${url ?? `anything in ${format} output`}`}`,
      isScript ? `Name the global of ${quote(id)} in \`output.globals\`` : 'Write an import in its place'
    );
  });
}

/** Without `platform`, the commonjs plugin turns most calls of `require` into imports. */
function findHoistedRequires(facts: Facts, output: Output, likeNode: Resolver): Finding[] {
  const {
    leftOut,
    notes: { requireCalls },
    resolver
  } = facts;
  const isHoisted = ({ request, outcome, staysCall }: LeftOutImport): boolean =>
    request.isRequire && !staysCall && facts.graph.importsOfChunks.has(outcome.id) && !isBuiltin(outcome.id);
  const hoisted = resolver.settings.platform ? [] : leftOut.filter(isHoisted);
  if (hoisted.length === 0) return [];
  const early = findEarlyFiles(facts);
  const isEarly = ({ request: { importer = '', isRequire, specifier }, staysCall }: LeftOutImport): boolean =>
    early.has(importer) &&
    !staysCall &&
    (!isRequire ||
      (requireCalls.get(importer)?.some((call) => call.specifier === specifier && call.isPlain) ?? true));
  const loadedEarly = new Set(
    leftOut.filter(isEarly).map(({ outcome: { id } }) => likeNode.fileOf(id, true) ?? id)
  );

  return hoisted.flatMap((use) => {
    const { id } = use.outcome;
    const found = (
      kind: string,
      words: string,
      advice: string = "To keep the call, set `platform: 'node'`"
    ): Finding => mistake(kind, callOf(use), `${callOf(use)} ${words}`, advice);
    const [before, after] = [likeNode.fileOf(id, true), likeNode.fileOf(id, false)];
    if (!loadedEarly.has(before ?? id))
      return found(
        'eager-require',
        'may run late or never, but became an import, which runs as the library loads'
      );
    if (before === undefined || output.format !== 'es') return [];
    if (likeNode.layout.isModule(likeNode.layout.fs.nodeAt(before)) || !/\.c?js$/.test(before))
      return found('other-file', `became a default import, which does not give all of ${before}`);
    if (needsCompleting(likeNode, id, before))
      return found(
        'incomplete-import',
        "became an import, for which Node needs the file's whole name",
        "Set `externals: { emit: 'complete' }`"
      );
    if (
      after === before ||
      (after && defaultIsWhole(likeNode.layout.fs.readCode(likeNode.layout.fs.nodeAt(after)) ?? ''))
    )
      return [];
    return found(
      'other-file',
      `became a default import, for which Node finds ${after ?? 'nothing'} in place of ${before}`
    );
  });
}

/** CommonJS output requires what the source imports. */
function findChangedImports(facts: Facts, output: Output, likeNode: Resolver): Finding[] {
  if (output.format !== 'cjs') return [];
  const awaits = new Map<string, string | undefined>();
  return facts.leftOut.flatMap(({ request: { importer = '', isRequire, specifier }, outcome: { id } }) => {
    const imported =
      isRequire || !facts.graph.importsOfChunks.has(id) ? undefined : likeNode.fileOf(id, false);
    if (imported === undefined) return [];
    const required = likeNode.fileOf(id, true);
    const bundling = isPath(id)
      ? ''
      : `, or to bundle it, add ${literal(packageNameOf(id))} to \`externals.exclude\``;
    if (required && !awaits.has(required))
      awaits.set(required, findTopLevelAwait(likeNode, required, facts.parse));
    const awaiting = required && awaits.get(required);
    if (required === undefined || awaiting)
      return mistake(
        'import-only',
        quote(id),
        `${quote(id)} can only be imported${awaiting ? `, as ${awaiting} has a top-level \`await\`` : ''}, so the cjs output cannot load it`,
        `Publish only ES output${bundling}`
      );
    const isModule = (file: string): boolean => likeNode.layout.isModule(likeNode.layout.fs.nodeAt(file));
    const isWrapped = isModule(imported) && (isModule(required) || wrapsDefault(likeNode, id, undefined, 1));
    if (!isWrapped || ![undefined, 'default', 'defaultOnly'].includes(output.interop?.(id) as string))
      return [];
    if (!defaultImportsIn(facts.graph.codeOf(importer)).includes(specifier)) return [];
    return mistake(
      'cjs-default',
      quote(id),
      `In cjs output, the default import of ${quote(id)} gives an object that holds the value as \`default\``,
      `${output.interop ? "Set `output.interop: 'auto'`" : 'Use a named export'}${bundling}`
    );
  });
}

/** `emit: 'complete'` names the file that Node takes, which an app's bundler may not take for its own imports. */
function findSplitPackages({ leftOut, resolver }: Facts, { format }: Output): Finding[] {
  if (resolver.settings.externals?.emit !== 'complete' || format !== 'es') return [];
  const bundler = resolver.variant({ externals: false, tsconfig: false, platform: undefined });
  return leftOut.flatMap(({ request: { isRequire, specifier }, outcome: { id } }) => {
    const isCompleted = !isRequire && id !== specifier && packageNameOf(id) === packageNameOf(specifier);
    const file = isCompleted ? bundler.fileOf(specifier, false) : undefined;
    if (file === undefined || file === bundler.fileOf(id, false)) return [];
    return mistake(
      'split',
      quote(specifier),
      `${quote(specifier)} is written as ${quote(id)}, but bundlers take ${file} for it`,
      `An app that also imports ${quote(packageNameOf(id))} will bundle that code twice, each with its own state. Import from ${quote(packageNameOf(id))} itself, or if only bundlers load the library, set \`externals: { emit: 'as-written' }\``
    );
  });
}

export const find: Rule = (facts) => {
  const { host, output, resolver } = facts;
  if (resolver.settings.externals === undefined || output === undefined) return [];
  const likeNode = resolver.likeNode();
  return [
    ...(host.isRolldown ? findRequiresInEs(facts, output) : findHoistedRequires(facts, output, likeNode)),
    ...findStrandedCalls(facts, output),
    ...findChangedImports(facts, output, likeNode),
    ...findSplitPackages(facts, output)
  ].map((finding) => ({ ...finding, isOncePerInstance: host.isRolldown }));
};
