// One cause gets one log: 30 imports of a project with nothing installed all wait for one `npm install`.
import { append } from '../libraries/lists.js';
import { isPath } from '../resolver/specifier.js';
import { ASKS_FOR_PLATFORM } from './fixes/branches.js';
import type { Finding } from './fixes/finding.js';
import type { Fix } from './fixes/fix.js';
import { literal } from './fixes/text.js';

export interface Group {
  readonly key: string;
  /** The first finding, with only the fixes that mend all of them. */
  readonly finding: Finding;
  /** The other imports that have failed for this cause. */
  readonly others: readonly string[];
}

/** `file` is only what a build or a new install has to bring forth. */
const identityOf = (fix: Fix): string => literal('folder' in fix ? { ...fix, file: undefined } : fix);

function keyOf({ key, code, request, cause, notes, fixes }: Finding): object {
  const [first] = fixes;
  if (key !== undefined) return key;
  if (request && first && first.kind !== 'write') return { code, fix: identityOf(first) };
  return { name: request && !isPath(request.specifier) && request.specifier, cause, notes, fixes };
}

export const PLATFORM_KEY: string = literal(ASKS_FOR_PLATFORM);

const rankOf = ({ request }: Finding): string => `${request?.specifier}\0${request?.importer}`;

/** Imports fail in any order, so they are sorted. Other findings keep theirs, and come last. */
export function group(findings: readonly Finding[]): Group[] {
  const byKey = new Map<string, Finding[]>();
  const failed = findings.filter(({ request }) => request).sort((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
  for (const finding of [...failed, ...findings.filter(({ request }) => !request)])
    append(byKey, literal(keyOf(finding)), finding);
  return [...byKey].map(([key, members]) => {
    const first = members[0] as Finding;
    const rest = members.filter(({ request }) => request?.specifier !== first.request?.specifier);
    const fixes = first.fixes.filter((fix) =>
      rest.every((other) => other.fixes.map(identityOf).includes(identityOf(fix)))
    );
    const others = [...new Set(rest.flatMap(({ request }) => request?.specifier ?? []))];
    return { key, finding: { ...first, fixes }, others };
  });
}
