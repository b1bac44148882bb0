// A narrowed barrel is a virtual copy that passes on only some names. Its id says all about it, so that it can be
// loaded for an importer that comes from Rollup's cache.
const MARK = '?lazy-barrel=';

export interface Copy {
  barrel: string;
  names: readonly string[];
}

export function copyIdOf({ barrel, names }: Copy): string {
  return `\0${barrel}${MARK}${names.map(encodeURIComponent).sort().join()}`;
}

export function parseCopyId(id: string): Copy | undefined {
  const mark = id[0] === '\0' ? id.indexOf(MARK) : -1;
  if (mark < 0) return undefined;
  const names = id.slice(mark + MARK.length).split(',');
  return { barrel: id.slice(1, mark), names: names.map(decodeURIComponent) };
}
