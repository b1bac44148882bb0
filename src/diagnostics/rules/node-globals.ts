// A bundle for a browser that builds, and then stops at `process`, `Buffer`, `global` or a `require()`.
import { isStaticImport, lex } from '../../syntax/module-syntax.js';
import { NodeUseFinder, type NodeUse } from '../../syntax/node-uses.js';
import { isBuiltin, withoutNodePrefix } from '../../resolver/specifier.js';
import type { Facts, Output, Rule } from '../facts/facts.js';
import { describeByImporter } from '../failures/builtins.js';
import { fixByPolyfills, notesOnPolyfills } from '../failures/polyfills.js';
import { all } from '../fixes/fix.js';
import { literal } from '../fixes/text.js';

/** Only spares most chunks the parser, which has the last word. */
const mayProvide = (code: string, name: string): boolean =>
  new RegExp(`(?:\\.|\\b(?:var|let|const)\\s+)${name}\\s*(?:\\|\\||\\?\\?)?=[^=]`).test(code);

/** What is kept of a module lacks its imports, which may declare the name. */
function mayBeImported(source: string, name: string): boolean {
  const statements = lex(source)?.[0].filter(isStaticImport) ?? [];
  return (
    !source.includes(name) ||
    statements.some(({ importStart, start }) => source.slice(importStart, start).split(/\W/).includes(name))
  );
}

function findUses({ graph, parse }: Facts, { chunks }: Output): (NodeUse & { id: string })[] {
  const byChunk = chunks.map(({ code, modules }) => {
    const finder = new NodeUseFinder(parse, isBuiltin);
    return Object.entries(modules).flatMap(([id, module]) => {
      const { uses } = finder.scan(module.code ?? '');
      // A minifier may have dropped it.
      const free = [...new Set(uses.map(({ name }) => name))].filter(
        (name) => code.includes(name) && !mayBeImported(graph.codeOf(id), name)
      );
      return uses.filter(({ name }) => free.includes(name)).map((use) => ({ ...use, id }));
    });
  });
  // The bundle itself may provide a global: by `globalThis.process = …`, or in its `intro` or `banner`.
  const names = [...new Set(byChunk.flat().map(({ name }) => name))];
  const scans = chunks.map(({ code }) =>
    names.some((name) => mayProvide(code, name))
      ? new NodeUseFinder(parse, isBuiltin).scan(code, true)
      : undefined
  );
  const provided = new Set(scans.flatMap((scan) => scan?.provided ?? []));
  return byChunk.flatMap((uses, at) => {
    const free = new Set((scans[at]?.uses ?? uses).map(({ name }) => name));
    return uses.filter(({ name }) => free.has(name) && !provided.has(name));
  });
}

const builtinOf = ({ required }: NodeUse): string[] => (required ? [withoutNodePrefix(required)] : []);
const textOf = ({ name, required, isNodeEnv }: NodeUse): string =>
  `\`${required ? `require(${literal(required)})` : isNodeEnv ? 'process.env.NODE_ENV' : name}\``;

export const find: Rule = (facts, verifier) => {
  const found = findUses(facts, facts.output as Output);
  // Whoever tries to load `fs` is ready to do without it.
  const builtins = [...new Set(found.flatMap(builtinOf))]
    .filter((name) => notesOnPolyfills(verifier, [name]).length === 0)
    .sort();
  const uses = found.filter((use) => builtinOf(use).every((name) => builtins.includes(name)));
  if (uses.length === 0) return [];
  const needsGlobals = uses.some(
    ({ name, isNodeEnv }) => name === 'Buffer' || (name === 'process' && !isNodeEnv)
  );
  const fix = all(
    fixByPolyfills(verifier, builtins, needsGlobals),
    uses.some(({ isNodeEnv }) => isNodeEnv) && { kind: 'add-plugin', name: 'replace' },
    uses.some(({ name }) => name === 'global') && { kind: 'define-global' }
  );
  const notes = describeByImporter(
    verifier,
    uses.map((use) => [use.id, textOf(use)]),
    'in'
  );
  const cause = 'The bundle uses what only Node has, so it fails in a browser if that code runs';
  return [verifier.finding('NODE_GLOBAL_IN_BROWSER', { cause, notes, fixes: [fix], opensList: true })];
};
