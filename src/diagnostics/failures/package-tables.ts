// Failures that come from a package map or from Plug'n'Play, or from the lack of a map.
import path from 'node:path';
import { toSlashes } from '../../fs/paths.js';
import type { Refusal, ResolveRequest } from '../../resolver/outcome.js';
import { type Diagnosis, option } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

export function diagnoseTableRefusal(
  { settings }: Verifier,
  name: string,
  from: string,
  refusal: Refusal
): Diagnosis {
  const map = `the package map ${settings.packageMap}`;
  switch (refusal.kind) {
    case 'yarn':
      return { cause: `Yarn refused it: ${refusal.message.replace(/\.$/, '')}`, fixes: [] };
    case 'outside-map':
      return {
        cause: `${from} is not inside any package of ${map}`,
        notes: ['Give it an entry whose "url" is that folder, or one above it.'],
        fixes: []
      };
    case 'undeclared':
      return {
        cause: `${quote(name)} is not among the "dependencies" of ${quote(refusal.id)} in ${map}`,
        notes: [
          "Declare it in that package's package.json and install again, or add it to the map if you write that yourself."
        ],
        fixes: []
      };
    case 'absent':
      return {
        cause: `${map} puts ${quote(name)} at ${refusal.location}, where there is no folder`,
        fixes: []
      };
  }
}

/** The last one wins, and the command line comes after NODE_OPTIONS. */
function mapOfNode(): string | undefined {
  const words = process.env.NODE_OPTIONS?.match(/(?:[^ "]|"(?:\\.|[^"\\])*")+/g) ?? [];
  const flags = [...words.map((word) => word.replace(/\\(["\\])|"/g, '$1')), ...process.execArgv];
  return [...flags.join('\n').matchAll(/^--experimental-package-map[=\n](.+)$/gm)].at(-1)?.[1];
}

export function diagnoseUnusedMap(verifier: Verifier, request: ResolveRequest): Diagnosis | undefined {
  const { packageMap, rootDir } = verifier.settings;
  const file = packageMap === undefined ? mapOfNode() : undefined;
  if (file === undefined) return undefined;
  const fixes = verifier.verified(request, [option('packageMap', toSlashes(path.relative(rootDir, file)))]);
  const cause = `Node finds it through the package map ${path.resolve(file)}, but \`packageMap\` is not set`;
  return fixes.length > 0 ? { cause, fixes } : undefined;
}
