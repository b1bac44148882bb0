// Vite resolves an optional peer that is not installed to a module that throws, so no import ever fails.
// https://github.com/vitejs/vite/blob/main/packages/vite/src/node/plugins/resolve.ts
import { absentPeerOf } from '../../host/host.js';
import { isStaticImport, lex } from '../../syntax/module-syntax.js';
import { NOT_FOUND } from '../../resolver/outcome.js';
import { packageNameOf } from '../../resolver/specifier.js';
import type { Rule } from '../facts/facts.js';
import { option } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';

export const find: Rule = (facts, verifier) =>
  facts.graph.modules.flatMap(({ id, isIncluded }) => {
    const specifier = absentPeerOf(id);
    const matters = facts.problem ? facts.problem.exporter === id : isIncluded !== false;
    if (specifier === undefined || !matters) return [];
    // A `require()` or an `import()` may be ready to do without it.
    const importer = facts.graph
      .importersOf(id)
      .sort()
      .find((other) =>
        lex(facts.graph.codeOf(other))?.[0].some((use) => isStaticImport(use) && use.specifier === specifier)
      );
    const owner = verifier.packageOf(importer);
    if (owner === null) return [];
    const [name, request] = [
      packageNameOf(specifier),
      { specifier, importer, isRequire: false, isEntry: false }
    ];
    return verifier.finding(NOT_FOUND, {
      request,
      cause: `${quote(name)} is an optional peer dependency of ${quote(verifier.nameOf(owner))}, and is not installed`,
      notes: [
        'Vite puts a module that throws in its place. An empty one will do if you use nothing that needs it.'
      ],
      fixes: verifier.verified(request, [
        { kind: 'install', names: [name] },
        option('fallback', { [specifier]: false })
      ])
    });
  });
