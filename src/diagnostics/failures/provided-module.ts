import { PROVIDED_MODULES } from '../../host/provided-modules.js';
import { isJsonObject } from '../../package/json.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import { type Diagnosis, packagePattern } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn'];

/** For a module such as "vscode". Other hosts are known by the project's `engines`. */
export function diagnoseProvidedModule({ layout }: Verifier, specifier: string): Diagnosis | undefined {
  const name = isPath(specifier) ? '' : packageNameOf(specifier);
  const engines = layout.project()?.json.engines;
  const isEngine = isJsonObject(engines) && Object.hasOwn(engines, name) && !PACKAGE_MANAGERS.includes(name);
  if (!PROVIDED_MODULES.has(name) && !isEngine) return undefined;
  return {
    cause: `${quote(name)} is provided by ${PROVIDED_MODULES.get(name) ?? 'the host'} when the bundle runs, and no package can take its place`,
    fixes: [{ kind: 'external', pattern: packagePattern(name) }]
  };
}
