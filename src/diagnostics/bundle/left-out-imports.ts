// Imports that `externals` has left out, and that the output makes in another way than the source did.
import type { Manifest } from '../../package/manifest.js';
import { findRequireCalls, type RequireCall } from '../../package/require-calls.js';
import type { Parse } from '../../package/syntax.js';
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
  /** Whether a stand-in makes the `require()` when it runs. */
  hasStandIn: boolean;
}

export interface LibraryOutput {
  format: string;
  preserveModules: boolean;
  /** Rollup's `output.interop`. Rolldown has none. */
  interop?: (id: string) => unknown;
  chunks: readonly { fileName: string; code: string; imports: readonly string[]; modules: object }[];
}

export interface LibraryBuild {
  resolver: Resolver;
  graph: ModuleGraph;
  leftOut: readonly LeftOutImport[];
  isRolldown: boolean;
  parse: Parse;
}

function fileOf(resolver: Resolver, specifier: string, isRequire: boolean): string | undefined {
  const outcome = resolver.resolve({ specifier, importer: undefined, isRequire, isEntry: false });
  return outcome.kind === 'file' ? outcome.path : undefined;
}

const isStatic = ({ chunks }: LibraryOutput, id: string): boolean =>
  chunks.some(({ imports }) => imports.includes(id));

function requireCallsIn({ resolver: { layout }, parse }: LibraryBuild, id: string): RequireCall[] {
  const file = layout.nodeOfId(id);
  return file ? findRequireCalls(layout.fs.readCode(file) ?? '', parse) : [];
}

/** The files that run only when some function requires them. */
function findLateFiles(build: LibraryBuild): Set<string> {
  const { graph, resolver } = build;
  const late = new Set(graph.modules.flatMap(({ id, isEntry }) => (isEntry ? [] : id)));
  const calls = new Map<string, RequireCall[]>();
  const isLazyStep = (importer: string, id: string): boolean => {
    if (!calls.has(importer)) calls.set(importer, requireCallsIn(build, importer));
    const made = (calls.get(importer) ?? []).filter(({ specifier }) => {
      const outcome = resolver.resolve({ specifier, importer, isRequire: true, isEntry: false });
      return outcome.kind === 'file' && outcome.path === id;
    });
    return made.length > 0 && made.every(({ isLazy }) => isLazy);
  };
  for (let size = 0; size !== late.size;) {
    size = late.size;
    for (const id of late) {
      const importers = graph.importersOf(id);
      if (importers.length === 0 || importers.some((other) => !late.has(other) && !isLazyStep(other, id)))
        late.delete(id);
    }
  }
  return late;
}

/** The commonjs plugin turns a `require()` into an import. Rolldown leaves it a call. */
function findChangedRequires(build: LibraryBuild, output: LibraryOutput, node: Resolver): Mistake[] {
  const { leftOut, resolver, isRolldown } = build;
  const { platform } = resolver.settings;
  const isEs = output.format === 'es';
  const required = leftOut.filter(({ request, hasStandIn }) => request.isRequire && !hasStandIn);
  if (required.length === 0 || (isRolldown && !isEs)) return [];
  if (isRolldown && output.chunks.some(({ code }) => code.includes('createRequire'))) return [];
  const lateFiles = findLateFiles(build);
  const callsOf = ({ request: { importer = '', specifier } }: LeftOutImport): RequireCall[] =>
    requireCallsIn(build, importer).filter((call) => call.specifier === specifier);
  const isInLateFile = ({ request }: LeftOutImport): boolean => lateFiles.has(request.importer ?? '');
  const isLate = (use: LeftOutImport): boolean =>
    isInLateFile(use) || (use.request.isRequire && callsOf(use).every(({ isLazy }) => isLazy));

  return required.flatMap((use) => {
    const { id } = use.outcome;
    const call = `\`require(${literal(use.request.specifier)})\` in ${use.request.importer}`;
    if (isRolldown)
      return {
        kind: 'require-in-es',
        subject: call,
        finding: `${call} stays a call, but ES output has no \`require\``,
        advice: `${platform ? 'Write an import in its place' : "Set `platform: 'node'`, or write an import in its place"}`
      };
    if (platform === 'browser' || !isStatic(output, id) || isBuiltin(id)) return [];
    const [before, after] = [fileOf(node, id, true), fileOf(node, id, false)];
    const isSame = ({ outcome }: LeftOutImport): boolean =>
      outcome.id === id || (before !== undefined && fileOf(node, outcome.id, true) === before);
    if (leftOut.filter(isSame).every(isLate)) {
      const move = isInLateFile(use) && 'move the call into the function that needs it';
      const steps = [!platform && "set `platform: 'node'`", move].filter(Boolean).join(' and ');
      return {
        kind: 'eager-require',
        subject: call,
        finding: `${call} ran on demand, but now runs as the library loads`,
        advice: `To keep it late, ${steps}`
      };
    }
    if (!isEs || before === undefined) return [];
    if (needsCompleting(node, id, before))
      return {
        kind: 'incomplete-import',
        subject: call,
        finding: `${call} became an import, for which Node needs the file's whole name`,
        advice: `Set \`externals: { emit: 'complete' }\``
      };
    if (after === before || (after && defaultIsWhole(node, after))) return [];
    return {
      kind: 'other-file',
      subject: call,
      finding: `${call} became a default import, for which Node finds ${after ?? 'nothing'} in place of ${before}`,
      advice: 'Write an import in its place'
    };
  });
}

/** Node's ES loader adds no extension and opens no folder. */
function needsCompleting(node: Resolver, id: string, file: string): boolean {
  const name = packageNameOf(id);
  const manifest: Manifest | null = isPath(id) || id === name ? null : node.findManifest(name, undefined);
  return (
    manifest !== null &&
    !manifest.json.exports &&
    node.layout.fs.realOf(node.layout.fs.join(manifest.directory, id.slice(name.length + 1))).path !== file
  );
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
  return build.leftOut.flatMap(({ request: { importer = '', isRequire, specifier }, outcome: { id } }) => {
    const imported = isRequire || !isStatic(output, id) ? undefined : fileOf(node, id, false);
    if (imported === undefined) return [];
    const required = fileOf(node, id, true);
    const bundling = isPath(id)
      ? ''
      : `, or to bundle it, add ${literal(packageNameOf(id))} to \`externals.exclude\``;
    if (required === undefined)
      return {
        kind: 'import-only',
        subject: quote(id),
        finding: `${quote(id)} can be imported but not required, so the cjs output cannot load it`,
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
    const file = isCompleted ? fileOf(bundler, specifier, false) : undefined;
    if (file === undefined || file === fileOf(bundler, id, false)) return [];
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
    ...findChangedRequires(build, output, node),
    ...findChangedImports(build, output, node),
    ...findSplitPackages(build, output)
  ];
}
