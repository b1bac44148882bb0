// With `platform: 'node'`, a bundled package that looks for files beside its own code will not find them.
import { isInstalled } from '../../fs/paths.js';
import { append } from '../../libraries/lists.js';
import { isBuiltin } from '../../resolver/specifier.js';
import { OwnPathFinder } from '../../syntax/own-paths.js';
import type { Rule } from '../facts/facts.js';
import { dependenciesLeadingTo, leaveOut } from '../fixes/leave-out.js';
import { atMost, list, literal, quote } from '../fixes/text.js';

const MAX_PACKAGES = 8;
const MAX_FILES = 3;

export const find: Rule = ({ graph, output, parse, settings }, verifier) => {
  const isAccepted = (name: string): boolean => settings.packages?.get(name)?.override.ownFolder === 'ignore';
  const usesByPackage = new Map<string, { id: string; wanted: string }[]>();
  for (const { modules } of output?.chunks ?? []) {
    const finder = new OwnPathFinder(parse, isBuiltin);
    for (const id of Object.keys(modules).filter(isInstalled)) {
      for (const wanted of finder.scan(modules[id]?.code ?? '')) {
        const name = graph.packageOf(id)?.name;
        if (name !== undefined && !isAccepted(name)) append(usesByPackage, name, { id, wanted });
      }
    }
  }
  // Accepting pino accepts the thread-stream behind it, also where fastify imports pino. So the way up ends there.
  const importersOf = (file: string): readonly string[] =>
    isAccepted(graph.packageOf(file)?.name ?? '') ? [file] : graph.importersOf(file);
  const found = [...usesByPackage].flatMap(([name, uses]) => {
    const { id } = uses[0] as { id: string };
    const dependencies = dependenciesLeadingTo(verifier, id, importersOf);
    const files = [...new Set(uses.map(({ wanted }) => wanted))].filter(Boolean).map(quote);
    const line = `${quote(name)} wants ${files.length > 0 ? list(atMost(MAX_FILES + 1, files)) : `the folder of ${id}`}`;
    return dependencies.length > 0 ? { name, line, dependencies } : [];
  });
  const [first] = found.sort((a, b) => a.name.localeCompare(b.name));
  if (first === undefined) return [];
  const { notes, fixes } = leaveOut(found.flatMap(({ dependencies }) => dependencies));
  const accepting = `If you use nothing that needs those files, add \`packages: ${literal({ [first.name]: { ownFolder: 'ignore' } })}\`.`;
  return [
    verifier.finding('PACKAGE_NEEDS_ITS_FOLDER', {
      key: { needs: 'folder' },
      cause: 'These packages look for files beside their own code, which the bundle will not find',
      opensList: true,
      notes: [
        ...atMost(
          MAX_PACKAGES,
          found.map(({ line }) => line)
        ),
        accepting,
        ...notes
      ],
      fixes
    })
  ];
};
