// Imports that `externals` has left out, and that the output makes in another way than the source did.
import { type Output, outputNameOf } from '../../host/kept-require.js';
import { append } from '../../libraries/lists.js';
import { findTopLevelAwait } from './top-level-await.js';
import type { RequireCall } from '../../package/require-calls.js';
import type { Parse } from '../../package/syntax.js';
import { needsCompleting } from '../../resolver/run-time.js';
import type { ExternalOutcome, ResolveRequest } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import { literal, quote } from '../fixes/text.js';
import { defaultImportsIn, wrapsDefault } from './default-imports.js';
import type { Mistake } from './mistakes.js';
import type { ModuleGraph } from './module-graph.js';

export interface LeftOutImport {
  request: ResolveRequest;
  outcome: ExternalOutcome;
  /** Set for a `require()` that is kept from the commonjs plugin. */
  staysCall?: boolean;
}

export interface LibraryOutput extends Output {
  preserveModules: boolean;
  /** Rollup's `output.interop`. Rolldown has none. */
  interop?: (id: string) => unknown;
  chunks: readonly { fileName: string; code: string; imports: readonly string[]; modules: object }[];
}

export interface LibraryBuild {
  resolver: Resolver;
  graph: ModuleGraph;
  leftOut: readonly LeftOutImport[];
  requireCalls: ReadonlyMap<string, readonly RequireCall[]>;
  isRolldown: boolean;
  parse: Parse;
}

const isStatic = ({ chunks }: LibraryOutput, id: string): boolean =>
  chunks.some(({ imports }) => imports.includes(id));

/** The files that run as the library loads: those that an import or a plain `require()` leads to from an entry. */
function findEarlyFiles({ graph, requireCalls, resolver }: LibraryBuild): Set<string> {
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
function findRequiresInEs({ leftOut, resolver }: LibraryBuild, { chunks, format }: LibraryOutput): Mistake[] {
  if (format !== 'es' || chunks.some(({ code }) => code.includes('createRequire'))) return [];
  return leftOut
    .filter(({ request }) => request.isRequire)
    .map((use) => ({
      kind: 'require-in-es',
      subject: callOf(use),
      finding: `${callOf(use)} stays a call, but ES output has no \`require\``,
      advice: `${resolver.settings.platform ? 'Write an import in its place' : "Set `platform: 'node'`, or write an import in its place"}`
    }));
}

/** A call that stays needs a `require` or a global when it runs. */
function findStrandedCalls({ leftOut }: LibraryBuild, { format, globals, paths }: LibraryOutput): Mistake[] {
  return leftOut.flatMap((use) => {
    const { id } = use.outcome;
    const url = /^https?:/.exec(outputNameOf(paths, id) ?? '')?.input;
    const isScript = format === 'iife' || format === 'umd';
    const works = isScript
      ? outputNameOf(globals, id)
      : (format === 'es' || format === 'cjs') && url === undefined;
    if (!use.staysCall || works) return [];
    return {
      kind: 'stranded-require',
      subject: callOf(use),
      finding: `${callOf(use)} stays a call, which ${isScript ? `in a browser has no global to read` : `cannot load ${url ?? `anything in ${format} output`}`}`,
      advice: isScript
        ? `Name the global of ${quote(id)} in \`output.globals\``
        : 'Write an import in its place'
    };
  });
}

/** Without `platform`, the commonjs plugin turns most calls of `require` into imports. */
function findHoistedRequires(build: LibraryBuild, output: LibraryOutput, node: Resolver): Mistake[] {
  const { leftOut, requireCalls, resolver } = build;
  const isHoisted = ({ request, outcome, staysCall }: LeftOutImport): boolean =>
    request.isRequire && !staysCall && isStatic(output, outcome.id) && !isBuiltin(outcome.id);
  const hoisted = resolver.settings.platform ? [] : leftOut.filter(isHoisted);
  if (hoisted.length === 0) return [];
  const early = findEarlyFiles(build);
  const isEarly = ({ request: { importer = '', isRequire, specifier }, staysCall }: LeftOutImport): boolean =>
    early.has(importer) &&
    !staysCall &&
    (!isRequire ||
      (requireCalls.get(importer)?.some((call) => call.specifier === specifier && call.isPlain) ?? true));
  const loadedEarly = new Set(
    leftOut.filter(isEarly).map(({ outcome: { id } }) => node.fileOf(id, true) ?? id)
  );

  return hoisted.flatMap((use) => {
    const { id } = use.outcome;
    const mistake = (
      kind: string,
      finding: string,
      advice: string = "To keep the call, set `platform: 'node'`"
    ): Mistake => ({
      kind,
      subject: callOf(use),
      finding: `${callOf(use)} ${finding}`,
      advice
    });
    const [before, after] = [node.fileOf(id, true), node.fileOf(id, false)];
    if (!loadedEarly.has(before ?? id))
      return mistake(
        'eager-require',
        'may run late or never, but became an import, which runs as the library loads'
      );
    if (before === undefined || output.format !== 'es') return [];
    if (node.layout.isModule(node.layout.fs.nodeAt(before)) || !/\.c?js$/.test(before))
      return mistake('other-file', `became a default import, which does not give all of ${before}`);
    if (needsCompleting(node, id, before))
      return mistake(
        'incomplete-import',
        "became an import, for which Node needs the file's whole name",
        "Set `externals: { emit: 'complete' }`"
      );
    if (after === before || (after && defaultIsWhole(node, after))) return [];
    return mistake(
      'other-file',
      `became a default import, for which Node finds ${after ?? 'nothing'} in place of ${before}`
    );
  });
}

/** Whether a file is an ES wrapper that passes `module.exports` on as its default export. */
function defaultIsWhole({ layout }: Resolver, file: string): boolean {
  const code = layout.fs.readCode(layout.fs.nodeAt(file)) ?? '';
  const name = /\bimport\s+([\w$]+)\s+from\s*["']\./.exec(code)?.[1];
  return name !== undefined && new RegExp(`export default ${name.replaceAll('$', '\\$')}\\b`).test(code);
}

/** CommonJS output requires what the source imports. */
function findChangedImports(build: LibraryBuild, output: LibraryOutput, node: Resolver): Mistake[] {
  if (output.format !== 'cjs') return [];
  const awaits = new Map<string, string | undefined>();
  return build.leftOut.flatMap(({ request: { importer = '', isRequire, specifier }, outcome: { id } }) => {
    const imported = isRequire || !isStatic(output, id) ? undefined : node.fileOf(id, false);
    if (imported === undefined) return [];
    const required = node.fileOf(id, true);
    const bundling = isPath(id)
      ? ''
      : `, or to bundle it, add ${literal(packageNameOf(id))} to \`externals.exclude\``;
    if (required && !awaits.has(required))
      awaits.set(required, findTopLevelAwait(node, required, build.parse));
    const awaiting = required && awaits.get(required);
    if (required === undefined || awaiting)
      return {
        kind: 'import-only',
        subject: quote(id),
        finding: `${quote(id)} can only be imported${awaiting ? `, as ${awaiting} has a top-level \`await\`` : ''}, so the cjs output cannot load it`,
        advice: `Publish only ES output${bundling}`
      };
    const isModule = (file: string): boolean => node.layout.isModule(node.layout.fs.nodeAt(file));
    const isWrapped = isModule(imported) && (isModule(required) || wrapsDefault(node, id, undefined, 1));
    if (!isWrapped || ![undefined, 'default', 'defaultOnly'].includes(output.interop?.(id) as string))
      return [];
    if (!defaultImportsIn(build.graph.codeOf(importer)).includes(specifier)) return [];
    return {
      kind: 'cjs-default',
      subject: quote(id),
      finding: `In cjs output, the default import of ${quote(id)} gives an object that holds the value as \`default\``,
      advice: `${output.interop ? "Set `output.interop: 'auto'`" : 'Use a named export'}${bundling}`
    };
  });
}

/** `emit: 'complete'` names the file that Node takes, which an app's bundler may not take for its own imports. */
function findSplitPackages({ leftOut, resolver }: LibraryBuild, { format }: LibraryOutput): Mistake[] {
  if (resolver.settings.externals?.emit !== 'complete' || format !== 'es') return [];
  const bundler = resolver.variant({ externals: false, tsconfig: false, platform: undefined });
  return leftOut.flatMap(({ request: { isRequire, specifier }, outcome: { id } }) => {
    const isCompleted = !isRequire && id !== specifier && packageNameOf(id) === packageNameOf(specifier);
    const file = isCompleted ? bundler.fileOf(specifier, false) : undefined;
    if (file === undefined || file === bundler.fileOf(id, false)) return [];
    return {
      kind: 'split',
      subject: quote(specifier),
      finding: `${quote(specifier)} is written as ${quote(id)}, but bundlers take ${file} for it`,
      advice: `An app that also imports ${quote(packageNameOf(id))} will bundle that code twice, each with its own state. Import from ${quote(packageNameOf(id))} itself, or if only bundlers load the library, set \`externals: { emit: 'as-written' }\``
    };
  });
}

export function findLeftOutMistakes(build: LibraryBuild, output: LibraryOutput): Mistake[] {
  const node = build.resolver.likeNode();
  return [
    ...(build.isRolldown ? findRequiresInEs(build, output) : findHoistedRequires(build, output, node)),
    ...findStrandedCalls(build, output),
    ...findChangedImports(build, output, node),
    ...findSplitPackages(build, output)
  ];
}
