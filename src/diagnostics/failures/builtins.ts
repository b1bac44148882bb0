// Node's built-ins, in a bundle that cannot have them.
import type { Settings } from '../../options/settings.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf, withoutNodePrefix } from '../../resolver/specifier.js';
import { describeSkippedBranch, findSkippedBranch, type SkippedBranch } from '../fixes/branches.js';
import { all, type Diagnosis, type Fix, option } from '../fixes/fix.js';
import { atMost, list, literal, type Log, log, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';
import { NEEDS_GLOBALS, POLYFILLS } from './polyfills.js';

const MAX_IMPORTERS = 6;
const MAX_BRANCHES = 3;

const isForBrowser = ({ importConditions }: Settings): boolean => importConditions.has('browser');

/** The polyfills with all that they need to run, and the empty module for what has no counterpart. */
function fixByPolyfills(verifier: Verifier, names: readonly string[]): Fix | undefined {
  const { circumstances, resolver } = verifier;
  const covered = names.filter((name) => POLYFILLS.get(name) !== null);
  if (covered.length === 0) return undefined;
  const polyfills = covered.flatMap((name) => POLYFILLS.get(name) ?? []);
  const lacksGlobals =
    covered.some((name) => NEEDS_GLOBALS.test(name)) && circumstances.lacksPlugin?.('inject');
  const packages = new Set([...polyfills.map(packageNameOf), ...(lacksGlobals ? ['buffer', 'process'] : [])]);
  const missing = [...packages].filter((name) => resolver.findManifest(name, undefined) === null);
  return all(
    missing.length > 0 && { kind: 'install', names: missing.sort() },
    option('fallback', Object.fromEntries(covered.map((name) => [name, POLYFILLS.get(name) ?? false]))),
    polyfills.length > 0 &&
      circumstances.lacksPlugin?.('commonjs') && { kind: 'add-plugin', name: 'commonjs' },
    lacksGlobals && { kind: 'add-plugin', name: 'inject' }
  );
}

function fixesFor(verifier: Verifier, requests: readonly ResolveRequest[]): Omit<Diagnosis, 'cause'> {
  const skipped = requests.flatMap((request) => findSkippedBranch(verifier, request, ['browser']) ?? []);
  const branchNotes = [...new Set(skipped.map((branch) => `${describeSkippedBranch(verifier, branch)}.`))];
  // No browser can load a built-in that is left external.
  const native = isForBrowser(verifier.settings) ? [] : [option('preferBuiltins', true)];
  // Which polyfills are still needed shows only once those branches are taken.
  if (skipped.length > 0)
    return {
      notes: atMost(MAX_BRANCHES, branchNotes),
      fixes: [(skipped[0] as SkippedBranch).fix, ...native]
    };

  const names = [...new Set(requests.map(({ specifier }) => withoutNodePrefix(specifier)))].sort();
  const empty = names.filter((name) => !POLYFILLS.has(name));
  const own = names.filter((name) => POLYFILLS.get(name) === null);
  const notes = [
    empty.length > 0 &&
      `Browsers have nothing like ${list(empty.map(quote))}. In \`fallback\`, \`false\` bundles an empty module, which will do only if the code does not use it there.`,
    own.length > 0 &&
      `No well-known package stands in for ${list(own.map(quote))}. Name a module of your own in \`fallback\`.`
  ].filter((note) => note !== false);
  const polyfills = [fixByPolyfills(verifier, names) ?? []].flat();
  return { notes, fixes: empty.length > 0 ? [...native, ...polyfills] : [...polyfills, ...native] };
}

/** A line for each package or file that imports built-ins. */
function describeImporters(verifier: Verifier, requests: readonly ResolveRequest[]): string[] {
  const byImporter = new Map<string, Set<string>>();
  for (const { importer, specifier } of requests) {
    const manifest = verifier.packageOf(importer);
    const name =
      manifest && verifier.isInstalled(manifest)
        ? quote(verifier.nameOf(manifest))
        : (importer ?? 'a virtual module');
    byImporter.set(name, (byImporter.get(name) ?? new Set<string>()).add(quote(specifier)));
  }
  const lines = [...byImporter].map(([name, names]) => `${list([...names].sort())}, imported by ${name}`);
  return atMost(MAX_IMPORTERS, lines.sort());
}

const refusalOf = ({ options, platform }: Settings): string =>
  platform === 'browser' && options.preferBuiltins === undefined
    ? 'the bundle is for a browser'
    : '`preferBuiltins` turns built-ins down';

export function diagnoseBuiltin(verifier: Verifier, request: ResolveRequest, specifier: string): Diagnosis {
  const name = withoutNodePrefix(specifier);
  const isPassedOver =
    name !== specifier && POLYFILLS.get(name) === name && verifier.resolver.findManifest(name, undefined);
  const cause = isPassedOver
    ? `the "node:" prefix always means the built-in, never the installed ${quote(name)}, and ${refusalOf(verifier.settings)}`
    : `${quote(specifier)} is a Node built-in, but ${refusalOf(verifier.settings)} and no package replaces it`;
  return { cause, ...fixesFor(verifier, [{ ...request, specifier }]) };
}

/** One diagnosis for all, with the packages that import each. `wereRefused` is false if they were left external. */
export function diagnoseBuiltins(
  verifier: Verifier,
  requests: readonly ResolveRequest[],
  wereRefused: boolean
): Diagnosis {
  const lines = describeImporters(verifier, requests);
  const { notes = [], fixes } = fixesFor(verifier, requests);
  const cause = wereRefused
    ? `${new Set(requests.map(({ specifier }) => specifier)).size} Node built-ins are imported, but ${refusalOf(verifier.settings)} and no package replaces them`
    : 'The bundle is for a browser, but it imports Node built-ins';
  return { cause, notes: [...lines, ...notes], fixes };
}

/** For a build that does not say where it runs, but whose format does. */
export function diagnoseScriptBundle(
  verifier: Verifier,
  requests: readonly ResolveRequest[],
  format: string
): Diagnosis {
  const [skipped] = requests.flatMap((request) => findSkippedBranch(verifier, request, ['browser']) ?? []);
  return {
    cause: `The format '${format}' is for browsers, but the bundle imports Node built-ins`,
    notes: [
      ...describeImporters(verifier, requests),
      ...(skipped ? [`${describeSkippedBranch(verifier, skipped)}.`] : [])
    ],
    fixes: [skipped?.fix ?? option('platform', 'browser')]
  };
}

/** For a build that does not say where it runs: the built-ins that only a passed-over browser branch would avoid. */
export function diagnoseBrowserBranches(
  verifier: Verifier,
  requests: readonly ResolveRequest[]
): Diagnosis | undefined {
  const skipped = requests.flatMap((request) => {
    const branch = findSkippedBranch(verifier, request, ['browser']);
    return branch ? { request, branch } : [];
  });
  const [first] = skipped;
  if (first === undefined) return undefined;
  const listOf = (names: unknown[]): string => list([...new Set(names.map(quote))].sort());
  const builtins = listOf(skipped.map(({ request }) => request.specifier));
  const packages = listOf(skipped.map(({ branch }) => verifier.nameOf(branch.manifest)));
  return {
    cause: `The bundle imports Node built-ins (${builtins}) through ${packages}, whose "browser" branch was passed over, and no option says where it runs`,
    fixes: [option('platform', 'node'), first.branch.fix]
  };
}

export function describeShadowedPackage(settings: Settings, id: string, file: string): Log {
  const polyfill = POLYFILLS.get(id);
  const forBrowser =
    polyfill === null
      ? 'Set `preferBuiltins: false` to bundle the package.'
      : `Add \`fallback: ${literal({ [id]: polyfill ?? false })}\`${polyfill && polyfill !== id ? `, and install ${quote(packageNameOf(polyfill))}` : ''}.`;
  return log(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}.`,
    isForBrowser(settings)
      ? `No browser can load the built-in. ${forBrowser}`
      : 'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}
