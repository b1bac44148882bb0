// One cause gets one log: 30 imports of a project with nothing installed all wait for one `npm install`.
import { isPath } from '../resolver/specifier.js';
import type { Fix } from './fixes/fix.js';
import { type Diagnostic, diagnosticOf } from './fixes/diagnostic.js';
import { list, literal, printable, quote } from './fixes/text.js';
import type { Verifier } from './fixes/verifier.js';

export interface FailedImport {
  specifier: string;
  diagnostic: Diagnostic;
}

/** `file` is only what a build or a new install has to bring forth. */
const identityOf = (fix: Fix): string => literal('folder' in fix ? { ...fix, file: undefined } : fix);

/** The same for imports that one step mends. */
export function causeOf({ specifier, diagnostic: { body, diagnosis, log } }: FailedImport): string {
  const [first] = diagnosis.fixes;
  if (first === undefined || first.kind === 'write') return `${isPath(specifier) ? '' : specifier}\0${body}`;
  return `${log.pluginCode}\0${identityOf(first)}`;
}

/** The first import's diagnostic, with the fixes that mend all of them, and a line that names the others. */
function merge(verifier: Verifier, [first, ...rest]: [FailedImport, ...FailedImport[]]): Diagnostic {
  const { diagnosis, headline, log } = first.diagnostic;
  const others = rest.filter(({ specifier }) => specifier !== first.specifier);
  const names = new Set(others.map(({ specifier }) => quote(specifier)));
  if (names.size === 0) return first.diagnostic;
  const fixes = diagnosis.fixes.filter((fix) =>
    others.every(({ diagnostic }) => diagnostic.diagnosis.fixes.map(identityOf).includes(identityOf(fix)))
  );
  const merged = diagnosticOf(verifier, log.pluginCode, { ...diagnosis, fixes }, headline);
  const opening = fixes.length > 0 ? 'That also mends' : 'The same goes for';
  merged.log.message += `\n  ${printable(`${opening} ${list([...names].sort())}.`)}`;
  return merged;
}

/** One diagnostic for each cause, by `causeOf`. Imports fail in any order, so they are sorted. */
export function byCause(verifier: Verifier, imports: readonly FailedImport[]): Map<string, Diagnostic> {
  const groups = new Map<string, [FailedImport, ...FailedImport[]]>();
  const messageOf = ({ diagnostic }: FailedImport): string => diagnostic.log.message;
  for (const failed of [...imports].sort((a, b) => (messageOf(a) < messageOf(b) ? -1 : 1))) {
    const cause = causeOf(failed);
    const group = groups.get(cause);
    if (group === undefined) groups.set(cause, [failed]);
    else group.push(failed);
  }
  return new Map([...groups].map(([cause, group]) => [cause, merge(verifier, group)]));
}
