import type { Cause, ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Fix, Diagnosis } from '../fixes/fix.js';
import { diagnoseMissingFile } from './missing-file.js';
import { list, quote } from '../fixes/text.js';
import { isPackageName } from '../fixes/package-manager.js';
import type { Verifier } from '../fixes/verifier.js';

type AliasCause = Extract<Cause, { reason: 'no-alias' }>;

/** The target with a `*` where it would find the file. */
function fixByStar(
  verifier: Verifier,
  request: ResolveRequest,
  { config, pattern, targets, files }: AliasCause,
  index: number
): Fix[] {
  const [prefix = '', suffix = ''] = pattern.split('*');
  const rest = request.specifier.slice(prefix.length, request.specifier.length - suffix.length);
  const isThere =
    verifier.resolver.trace({ ...request, specifier: `${files[index]?.path}/${rest}` }).outcome.kind ===
    'file';
  return isThere
    ? [{ kind: 'paths-target', config, key: pattern, target: `${targets[index]?.replace(/\/$/, '')}/*` }]
    : [];
}

export function diagnoseAlias(verifier: Verifier, request: ResolveRequest, alias: AliasCause): Diagnosis {
  const { config, pattern, targets, files } = alias;
  if (targets.length === 0)
    return {
      cause: `${quote(pattern)} in the "paths" of ${config} has no target. Its value must be a list of strings, even if there is only one`,
      fixes: []
    };
  const cause = `${quote(pattern)} in the "paths" of ${config} leads to no code at ${list(files.map((file) => file.path))}`;
  const starless = pattern.includes('*') ? targets.findIndex((target) => !target.includes('*')) : -1;
  if (starless >= 0) {
    const notes = [
      `The target ${quote(targets[starless])} lacks its "*", so the rest of the import is dropped.`
    ];
    return { cause, notes, fixes: fixByStar(verifier, request, alias, starless) };
  }
  const fixes = files
    .map((file) => diagnoseMissingFile(verifier, request, verifier.nodeAt(file)).fixes)
    .find((some) => some.length > 0);
  const isDeclaration = files.some(
    (file) =>
      file.name.endsWith('.d.ts') || verifier.layout.fs.kindOf(verifier.nodeAt(file).plus('.d.ts')) === 'file'
  );
  return { cause, notes: isDeclaration ? ['A declaration file cannot be bundled.'] : [], fixes: fixes ?? [] };
}

/** For an import that fails with `tsconfig` too, but that the config would send into a folder of the project. */
export function diagnoseAliasedTypo(verifier: Verifier, request: ResolveRequest): Diagnosis | undefined {
  const withConfig = verifier.withTsconfig();
  const { layout, resolver } = withConfig;
  const { outcome } = resolver.trace(request);
  if (outcome.kind !== 'unresolved' || outcome.cause.reason === 'fatal') return undefined;
  let diagnosis =
    outcome.cause.reason === 'no-alias' ? diagnoseAlias(withConfig, request, outcome.cause) : undefined;
  const name = packageNameOf(request.specifier);
  for (const project of resolver.originOf(request.importer).tsconfigScope?.projects ?? []) {
    // As with "components/Buton" and a `baseUrl` that holds components/.
    const { folder = '', candidates = [] } = project.aliasFor(name, false) ?? {};
    const nodes = candidates.map((candidate) => layout.fs.resolve(layout.fs.nodeAt(folder), candidate));
    const home = nodes.find((node) => layout.fs.kindOf(node) === 'directory');
    if (home && name !== request.specifier)
      diagnosis ??= diagnoseMissingFile(
        withConfig,
        request,
        layout.fs.join(home, request.specifier.slice(name.length))
      );
  }
  // Without the option, some other plugin must have been meant to read the config.
  const note =
    withConfig === verifier
      ? []
      : ['Your tsconfig leads there. This plugin follows it only with `tsconfig: true`.'];
  return diagnosis && { ...diagnosis, notes: [...(diagnosis.notes ?? []), ...note] };
}

/** For a specifier that can be no package, or that the config of `rootDir` knows: an alias that this importer lacks. */
export function diagnoseUnknownAlias(verifier: Verifier, request: ResolveRequest): Diagnosis | undefined {
  const { resolver } = verifier;
  const { tsconfigScope } = resolver.originOf(request.importer);
  if (tsconfigScope === undefined) return undefined;
  const atRoot = isPackageName(packageNameOf(request.specifier))
    ? resolver.trace({ ...request, importer: undefined }).outcome
    : undefined;
  if (atRoot !== undefined && !(atRoot.kind === 'file' && atRoot.found.aliasOf)) return undefined;
  const { config } = tsconfigScope;
  const cause = config
    ? `${config} is the config that applies to this file, and it has no alias that leads to it`
    : 'no tsconfig.json applies to this file';
  return { cause, fixes: [] };
}
