// Node's built-ins, in a build whose `preferBuiltins` turns them down.
import type { Question } from '../../resolver/outcome.js';
import { withoutNodePrefix } from '../../resolver/specifier.js';
import { type Cure, type Diagnosis, option } from '../fix.js';
import { list, type Log, log, quote } from '../text.js';
import type { Trial } from '../verifier.js';

/** The usual polyfills whose names follow no pattern. */
const POLYFILLS: Readonly<Record<string, string>> = {
  http: 'stream-http',
  zlib: 'browserify-zlib',
  querystring: 'querystring-es3',
  stream: 'readable-stream'
};
const EMPTY_NOTE =
  'In `fallback`, `false` bundles an empty module. If the code needs the real thing, name a polyfill there.';

/** An installed package that can stand in for a built-in, else `false`. */
function standInFor(trial: Trial, specifier: string): string | false {
  const name = withoutNodePrefix(specifier);
  const candidates = [
    name,
    `${name}-browserify`,
    ...(Object.hasOwn(POLYFILLS, name) ? [POLYFILLS[name] as string] : [])
  ];
  return candidates.find((candidate) => trial.resolver.findManifest(candidate, undefined) !== null) ?? false;
}

function curesFor(
  trial: Trial,
  questions: readonly Question[],
  specifiers: readonly string[]
): Omit<Diagnosis, 'cause'> {
  const targets = Object.fromEntries(
    specifiers.map((specifier) => [withoutNodePrefix(specifier), standInFor(trial, specifier)])
  );
  const isCovered = !Object.values(targets).includes(false);
  const fallback = option('fallback', targets);
  // No browser can load a built-in that is left external.
  const native = trial.settings.browser ? [] : [option('preferBuiltins', true)];
  const offers = isCovered ? [fallback, ...native] : [...native, fallback];
  const cures = questions.reduce((left: Cure[], question) => trial.proven(question, left), offers);
  return { notes: isCovered || !cures.includes(fallback) ? [] : [EMPTY_NOTE], cures };
}

export function diagnoseBuiltin(trial: Trial, question: Question, specifier: string): Diagnosis {
  const name = withoutNodePrefix(specifier);
  const isPassedOver = name !== specifier && standInFor(trial, specifier) === name;
  const cause = isPassedOver
    ? `the "node:" prefix always means the built-in, never the installed ${quote(name)}, and \`preferBuiltins\` turns the built-in down`
    : `${quote(specifier)} is a Node built-in, but \`preferBuiltins\` turns it down and no package replaces it`;
  return { cause, ...curesFor(trial, [question], [specifier]) };
}

/** One diagnosis for all, with the packages that import each. */
export function diagnoseBuiltins(trial: Trial, questions: readonly Question[]): Diagnosis {
  const importers = new Map<string, Set<string>>();
  for (const { specifier, importer } of questions) {
    const manifest =
      importer === undefined ? null : trial.layout.packageOf(trial.resolver.origins.of(importer).directory);
    const name =
      manifest && trial.isInstalled(manifest)
        ? quote(trial.nameOf(manifest))
        : (importer ?? 'a virtual module');
    importers.set(specifier, (importers.get(specifier) ?? new Set<string>()).add(name));
  }
  const specifiers = [...importers.keys()].sort();
  const { notes = [], cures } = curesFor(trial, questions, specifiers);
  const lines = specifiers.map(
    (specifier) => `${quote(specifier)}, imported by ${list([...(importers.get(specifier) ?? [])].sort())}`
  );
  const hasPrefix = specifiers.some(
    (specifier) =>
      specifier.startsWith('node:') && standInFor(trial, specifier) === withoutNodePrefix(specifier)
  );
  return {
    cause: `${specifiers.length} Node built-ins are imported, but \`preferBuiltins\` turns them down and no package replaces them`,
    notes: [
      ...lines,
      ...(hasPrefix ? ['The "node:" prefix always means the built-in, never an installed package.'] : []),
      ...notes
    ],
    cures
  };
}

export function describeShadowedPackage(id: string, file: string): Log {
  return log(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}.`,
    'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}
