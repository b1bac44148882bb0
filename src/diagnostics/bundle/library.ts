// The mistakes that `externals` lets through, each as one line with its fix.
import path from 'node:path';
import { isInstalled, toSlashes } from '../../fs/paths.js';
import { coversSpecifier, type Externals } from '../../options/controls.js';
import { declaresDependency, lists, type Manifest } from '../../package/manifest.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import { list, literal, quote } from '../fixes/text.js';
import { defaultImportsIn, likeNode, wrapsDefault } from './default-imports.js';
import type { BundledPackage, ModuleGraph } from './module-graph.js';

export interface LibraryOutput {
  format: string;
  preserveModules: boolean;
  chunks: readonly { fileName: string; code: string; modules: object }[];
}

interface Library {
  resolver: Resolver;
  externals: Externals;
  graph: ModuleGraph;
  project: Manifest | null;
  /** The packages that hold the entries. */
  homes: ReadonlySet<Manifest | null>;
  /** The others in the bundle, less those that `exclude` names. */
  bundled: readonly BundledPackage[];
  manifestOf(id: string): Manifest | null;
}

const excluding = (name: string): string => `add ${literal(name)} to \`externals.exclude\``;

/** Whether `exclude` names the package, or every one of its files that is bundled. */
function isExcluded({ exclude }: Externals, { name, manifest, files }: BundledPackage): boolean {
  if (exclude.some((pattern) => typeof pattern === 'string' && packageNameOf(pattern) === name)) return true;
  return files.every((file) => {
    const specifier = `${name}/${toSlashes(path.relative(manifest.directory.path, file))}`;
    return [specifier, specifier.replace(/(?:\/index)?\.\w+$/, '')].some((text) =>
      coversSpecifier(exclude, text, name)
    );
  });
}

function findOtherRoots({ externals, homes, project, bundled }: Library): string[] {
  return [...homes].flatMap((home) => {
    if (home === null || home === project) return [];
    const names = bundled
      .map(({ name }) => name)
      .filter((name) => externals.from.some((field) => lists(home, field, name)));
    if (names.length === 0) return [];
    const folder = home.directory.path;
    return `An entry lies in ${folder}, but \`externals\` has read ${project?.path ?? 'no manifest'}, so that package's dependencies were bundled: ${list([...new Set(names)].map(quote))}. Set \`rootDir: ${literal(folder)}\`.`;
  });
}

function findUndeclared({ externals, homes, project, bundled, manifestOf }: Library): string[] {
  return bundled.flatMap(({ name, importers }) => {
    const importer = [...importers]
      .sort()
      .find((id) => homes.has(manifestOf(id)) || manifestOf(id) === project);
    if (importer === undefined) return [];
    const home = manifestOf(importer);
    if (home === null || !declaresDependency(home, name))
      return `${quote(name)} is bundled, as ${importer} imports it and ${home?.path ?? 'the project'} does not declare it. Add it to "dependencies", or to bundle it on purpose, ${excluding(name)}.`;
    if (home !== project || !externals.from.some((field) => lists(home, field, name))) return [];
    return `${quote(name)} is declared, but bundled: ${importer} reaches it by a path that has no public name. Import it by a name that it exports, or ${excluding(name)}.`;
  });
}

function findEmittedPackages(
  { graph, bundled }: Library,
  { chunks, preserveModules }: LibraryOutput
): string[] {
  const ids = chunks
    .filter(({ fileName }) => preserveModules && isInstalled(`/${fileName}`))
    .flatMap(({ modules }) => Object.keys(modules));
  const emitted = new Set(ids.map((id) => graph.packageOf(id)?.name));
  return bundled
    .filter(({ name }) => emitted.has(name))
    .map(
      ({ name }) =>
        `\`preserveModules\` emits ${quote(name)} into node_modules/, which package managers may drop, and which moves the entry's path too. Add it to "dependencies", or rename that folder in \`output.entryFileNames\` and set \`output.preserveModulesRoot\`.`
    );
}

function findWrappedDefaults({ resolver }: Library, { chunks, format }: LibraryOutput): string[] {
  if (format !== 'es') return [];
  const own = new Set(chunks.map(({ fileName }) => path.basename(fileName)));
  const node = likeNode(resolver);
  return [...new Set(chunks.flatMap(({ code }) => defaultImportsIn(code)))]
    .filter(
      (specifier) =>
        !(isPath(specifier) && own.has(path.basename(specifier))) && wrapsDefault(node, specifier)
    )
    .map(
      (specifier) =>
        `The default import of ${quote(specifier)} leads to transpiled CommonJS, so Node gives an object that holds the value as \`default\`. Use a named export of the package instead, or to bundle it, ${excluding(packageNameOf(specifier))}.`
    );
}

export function findLibraryMistakes(resolver: Resolver, graph: ModuleGraph, output: LibraryOutput): string[] {
  const { layout, settings } = resolver;
  const externals = settings.externals as Externals;
  const project = layout.project();
  const manifestOf = (id: string): Manifest | null => {
    const folder = layout.nodeOfId(id)?.parent;
    return folder ? layout.packageOf(folder, project) : null;
  };
  const entries = graph.modules.filter(
    ({ id, isEntry }) => isEntry && path.isAbsolute(id) && !isInstalled(id)
  );
  const homes = new Set(entries.map(({ id }) => manifestOf(id)));
  const isOwn = ({ files }: BundledPackage): boolean =>
    files.every((id) => manifestOf(id) === project || homes.has(manifestOf(id)));
  const bundled = graph.bundledPackages().filter((copy) => !isOwn(copy) && !isExcluded(externals, copy));
  const library = { resolver, externals, graph, project, homes, bundled, manifestOf };
  return [
    ...findOtherRoots(library),
    ...findUndeclared(library),
    ...findEmittedPackages(library, output),
    ...findWrappedDefaults(library, output)
  ];
}
