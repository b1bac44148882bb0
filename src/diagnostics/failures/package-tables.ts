// Failures that come from a package map or from Plug'n'Play.
import type { Refusal } from '../../resolver/outcome.js';
import type { Diagnosis } from '../fixes/fix.js';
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
