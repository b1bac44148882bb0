// Turns findings into the text of logs.
import { append } from '../libraries/lists.js';
import type { Layout } from '../resolver/layout.js';
import type { Finding } from './fixes/finding.js';
import { describeFixes, type Fix } from './fixes/fix.js';
import { commandsFor } from './fixes/package-manager.js';
import { list, type Log, log, printable, quote, withoutQuery } from './fixes/text.js';
import { group, type Group } from './grouping.js';

export interface Wording {
  readonly level: Finding['level'];
  readonly log: Log & { meta?: { fixes: Fix[] } };
  /** The same for the inside of the host's warning or error. */
  readonly body: string;
}

const MAX_LINES = 10;

/** The more causes, the less room each gets: its own lines, one line, or only the name of its import. */
function linesOfParts(parts: readonly Finding[], layout: Layout | undefined): string[] {
  const messages = group(parts).map((each) => wordGroup(each, layout).log.message);
  if (messages.length === 1 || messages.join('\n').split('\n').length <= MAX_LINES) return messages;
  const lines = messages.slice(0, MAX_LINES).map((text) => text.replaceAll('\n  ', ' '));
  const names = [
    ...new Set(parts.flatMap(({ request }) => (request ? quote(request.specifier) : [])))
  ].sort();
  return messages.length > MAX_LINES
    ? [...lines, printable(`All ${names.length} imports: ${names.join(', ')}.`)]
    : lines;
}

/** `layout` tells the package manager, for findings that have fixes. */
export function wordGroup({ finding, others }: Omit<Group, 'key'>, layout?: Layout): Wording {
  const { code, cause, notes = [], fixes, level, opensList, parts, request } = finding;
  const lines = [...notes, ...(layout ? describeFixes(fixes, commandsFor(layout)) : [])];
  // Other tools match on how this line opens.
  const opening =
    request &&
    `Could not resolve import ${quote(withoutQuery(request.specifier))} in ${request.importer ?? layout?.settings.rootDir}: `;
  const rest =
    others.length > 0
      ? [`${fixes.length > 0 ? 'That also mends' : 'The same goes for'} ${list(others.map(quote))}.`]
      : [];
  const { message } = log(
    code,
    `${opening ?? ''}${cause}${opensList ? ':' : cause.endsWith('?') ? '' : '.'}`,
    ...lines,
    ...rest
  );
  return {
    level,
    log: {
      message: [message, ...linesOfParts(parts ?? [], layout)].join('\n'),
      pluginCode: code,
      meta: { fixes }
    },
    body: log(code, `${request || opensList ? 'Cause: ' : ''}${cause}.`, ...lines).message
  };
}

/** Spells out the first few lines of each kind, and those only if their advice differs. The rest are named. */
function wordChecklist(findings: readonly Finding[]): Wording[] {
  const kinds = new Map<unknown, Finding[]>();
  for (const finding of findings) append(kinds, finding.line?.kind, finding);
  const lines = [...kinds.values()].flatMap((all) => {
    const firstByAdvice = new Map<string, Finding>();
    for (const each of all)
      if (!firstByAdvice.has(String(each.notes))) firstByAdvice.set(String(each.notes), each);
    const shown = [...firstByAdvice.values()].slice(0, Math.max(1, Math.floor((MAX_LINES - 1) / kinds.size)));
    const others = new Set(all.flatMap((each) => (shown.includes(each) ? [] : (each.line?.subject ?? []))));
    const rest = others.size > 0 ? ` The same goes for ${list([...others])}.` : '';
    return shown.map((each) => `${each.cause}. ${each.notes}.${each === shown.at(-1) ? rest : ''}`);
  });
  const checklist = log('LIBRARY_MISTAKES', 'Check these before you publish:', ...lines);
  return lines.length > 0 ? [{ level: undefined, log: checklist, body: checklist.message }] : [];
}

export function word(groups: readonly Group[], layout?: Layout): Wording[] {
  return [
    ...groups.filter(({ finding }) => !finding.line).map((each) => wordGroup(each, layout)),
    ...wordChecklist(groups.map(({ finding }) => finding).filter(({ line }) => line))
  ];
}
