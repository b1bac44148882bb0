// The package "electron" only exports the path of Electron's program, so a bundle that holds it has no `app`.
import { isInstalled } from '../../fs/paths.js';
import { PROVIDED_MODULES } from '../../host/provided-modules.js';
import type { Rule } from '../facts/facts.js';
import { diagnoseProvidedModule } from '../failures/provided-module.js';

export const find: Rule = ({ graph, problem }, verifier) =>
  verifier.packageImports.flatMap(({ outcome: { path }, request: { specifier } }) => {
    const isBundled = problem ? (problem.exporter ?? problem.id) === path : graph.isBundled(path);
    const isStub = isBundled && PROVIDED_MODULES.has(specifier) && isInstalled(path);
    const diagnosis = isStub ? diagnoseProvidedModule(verifier, specifier) : undefined;
    return diagnosis
      ? verifier.finding('PROVIDED_MODULE', {
          ...diagnosis,
          notes: [`The build took ${path}, which is only a stub.`]
        })
      : [];
  });
