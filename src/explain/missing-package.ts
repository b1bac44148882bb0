import { builtinModules } from 'node:module';
import { listNames } from '../fs/list-names.js';
import { dependenciesOf, type Manifest } from '../package/manifest.js';
import type { Cause, Node } from '../resolver/outcome.js';
import type { Question, Resolver } from '../resolver/resolver.js';
import { isBuiltin, packageNameOf } from '../resolver/specifier.js';
import { diagnoseMissingFile } from './missing-file.js';
import { likelyMeant } from './spelling.js';
import { type Diagnosis, quote } from './text.js';

function installedNames(folders: readonly Node[]): string[] {
  return folders.flatMap((folder) =>
    listNames(folder.path).flatMap((name) => {
      if (name.startsWith('@')) return listNames(folder.child(name).path).map((inner) => `${name}/${inner}`);
      return name.startsWith('.') ? [] : [name];
    })
  );
}

function findDeclaration({ layout }: Resolver, name: string, base: Node): [Manifest, string] | undefined {
  let manifest = layout.scopeOf(base);
  while (manifest !== null) {
    const field = dependenciesOf(manifest).find(([, names]) => names.includes(name))?.[0];
    if (field !== undefined) return [manifest, field];
    const { parent } = manifest.directory;
    manifest = parent ? layout.scopeOf(parent) : null;
  }
  return undefined;
}

function diagnoseNotInstalled(
  resolver: Resolver,
  question: Question,
  specifier: string,
  base: Node,
  folders: Node[]
): Diagnosis {
  const name = packageNameOf(specifier);
  const resolves = (other: Resolver, text: string): boolean =>
    other.trace({ ...question, specifier: text }).outcome.kind === 'file';

  if (
    resolver.settings.dedupe &&
    resolves(resolver.uncached({ ...resolver.settings, dedupe: undefined }), specifier)
  ) {
    const cause = `\`dedupe\` looks for ${quote(name)} from ${base.path}, where it is not installed`;
    return [cause, 'Install it there, or take it out of `dedupe`.'];
  }
  const declaration = findDeclaration(resolver, name, base);
  if (declaration !== undefined) {
    const [manifest, field] = declaration;
    const cause = `${quote(name)} is in the ${field} of ${manifest.path}, but is not installed`;
    return [cause, 'Install it, for example with `npm install`.'];
  }
  if (isBuiltin(specifier)) {
    const cause = `${quote(specifier)} is a Node built-in, but \`preferBuiltins\` turns it down and no package replaces it`;
    return [cause, 'Set `preferBuiltins: true`, list it in `external`, or install a polyfill.'];
  }
  if (/^[a-z][a-z\d+.-]+:/i.test(specifier)) {
    return [
      'it is a URL or a virtual module, not a file',
      'List it in `external`, or add the plugin that provides it.'
    ];
  }
  const cause = `no package ${quote(name)} is installed`;
  if (
    !resolver.settings.tsconfig &&
    resolves(resolver.uncached({ ...resolver.settings, tsconfig: true }), specifier)
  ) {
    return [cause, 'Your tsconfig maps it to a file. Set `tsconfig: true`.'];
  }
  if (resolves(resolver, `./${specifier}`))
    return [cause, `For the file of that name, write ${quote(`./${specifier}`)}.`];
  const meant = likelyMeant(name, [...installedNames(folders), ...builtinModules]);
  if (meant !== undefined && meant !== name)
    return [cause, `Did you mean ${quote(meant + specifier.slice(name.length))}?`];
  return [cause, "Add it to the project's dependencies, or list it in `external`."];
}

export function diagnoseMissingPackage(
  resolver: Resolver,
  question: Question,
  { specifier, base, roots, refusal }: Extract<Cause, { reason: 'no-package' }>
): Diagnosis {
  if (refusal !== undefined) return [`Yarn refused it: ${refusal.replace(/\.$/, '')}`];
  const { layout, settings } = resolver;
  const { fs } = layout;
  const name = packageNameOf(specifier);
  const root = roots.find((node) => fs.kindOf(node) !== 'missing' || node.isLink);
  if (root !== undefined)
    return diagnoseMissingFile(resolver, fs.join(root, specifier.slice(name.length)), specifier);

  if (question.importer === undefined) {
    const asPath = diagnoseMissingFile(resolver, fs.join(base, specifier), specifier);
    if (asPath.length > 1 || fs.kindOf(fs.join(base, name)) === 'directory') return asPath;
  }
  const folders = [...layout.searchPathOf(base), ...settings.modulePaths.map((folder) => fs.nodeAt(folder))];
  return diagnoseNotInstalled(resolver, question, specifier, base, folders);
}
