// Words a library's mistakes as one short log.
import { list, type Log, log } from '../fixes/text.js';

export interface Mistake {
  /** The same for mistakes that differ only in their subject. */
  kind: string;
  subject: string;
  finding: string;
  advice: string;
}

const MAX_LINES = 9;

/** Spells out the first few, and those only if their advice differs. The rest are named. */
function describeKind(mistakes: readonly Mistake[], maxLines: number): string[] {
  const first = mistakes
    .filter(({ advice }, index) => mistakes.findIndex((other) => other.advice === advice) === index)
    .slice(0, maxLines);
  const others = new Set(mistakes.filter((each) => !first.includes(each)).map(({ subject }) => subject));
  const rest = others.size > 0 ? ` The same goes for ${list([...others])}.` : '';
  return first.map((each) => `${each.finding}. ${each.advice}.${each === first.at(-1) ? rest : ''}`);
}

export function describeMistakes(mistakes: readonly Mistake[]): Log[] {
  const kinds = [...new Set(mistakes.map(({ kind }) => kind))];
  const maxLines = Math.max(1, Math.floor(MAX_LINES / kinds.length));
  const lines = kinds.flatMap((kind) =>
    describeKind(
      mistakes.filter((mistake) => mistake.kind === kind),
      maxLines
    )
  );
  return lines.length > 0 ? [log('LIBRARY_MISTAKES', 'Check these before you publish:', ...lines)] : [];
}
