// A bundle for a browser that builds, and then stops at `process`, `Buffer`, `global` or a `require()`.
import type { PluginContext } from 'rollup';
import { withoutNodePrefix } from '../../resolver/specifier.js';
import { describeByImporter } from '../failures/builtins.js';
import { fixByPolyfills, notesOnPolyfills } from '../failures/polyfills.js';
import { diagnosticOf } from '../fixes/diagnostic.js';
import { all } from '../fixes/fix.js';
import { literal, type Log } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';
import type { Chunk } from './module-graph.js';
import { type NodeUse, NodeUseFinder } from './node-globals.js';

/** Whether the bundle itself provides a global: by `globalThis.process = …`, or in its `intro` or `banner`. */
function isProvided(chunks: readonly Chunk[], name: string): boolean {
  const sets = new RegExp(`\\b(?:globalThis|window|self|\\w*[gG]lobal)\\.${name}\\s*(?:\\|\\||\\?\\?)?=[^=]`);
  const declares = new RegExp(`\\b(?:var|let|const)\\s+${name}\\s*=`);
  return chunks.some(
    ({ code, modules }) =>
      sets.test(code) ||
      (declares.test(code) && !Object.values(modules).some((module) => declares.test(module.code ?? '')))
  );
}

function findUses(context: PluginContext, chunks: readonly Chunk[]): (NodeUse & { id: string })[] {
  const parse = context.parse.bind(context);
  const uses = chunks.flatMap(({ code, modules }) => {
    const finder = new NodeUseFinder(parse);
    return Object.entries(modules).flatMap(([id, module]) => {
      // A minifier may have dropped it. And what is kept of a module lacks its imports, which may declare the name.
      const kept = finder.usesIn(module.code ?? '').filter(({ name }) => code.includes(name));
      const source = kept.length > 0 ? (context.getModuleInfo(id)?.code ?? '') : '';
      const free = new Set(new NodeUseFinder(parse).usesIn(source).map(({ name }) => name));
      return kept.filter(({ name }) => free.has(name)).map((use) => ({ ...use, id }));
    });
  });
  const missing = [...new Set(uses.map(({ name }) => name))].filter((name) => !isProvided(chunks, name));
  return uses.filter(({ name }) => missing.includes(name));
}

export function reviewBrowserBundle(
  context: PluginContext,
  verifier: Verifier,
  chunks: readonly Chunk[]
): Log[] {
  const found = findUses(context, chunks);
  const builtinOf = ({ required }: NodeUse): string[] => (required ? [withoutNodePrefix(required)] : []);
  // Whoever tries to load `fs` is ready to do without it.
  const uses = found.filter((use) =>
    builtinOf(use).every((name) => notesOnPolyfills(verifier, [name]).length === 0)
  );
  if (uses.length === 0) return [];
  const needsGlobals = uses.some(
    ({ name, isNodeEnv }) => name === 'Buffer' || (name === 'process' && !isNodeEnv)
  );
  const builtins = [...new Set(uses.flatMap(builtinOf))].sort();
  const fix = all(
    fixByPolyfills(verifier, builtins, needsGlobals),
    uses.some(({ isNodeEnv }) => isNodeEnv) && { kind: 'add-plugin', name: 'replace' },
    uses.some(({ name }) => name === 'global') && { kind: 'define-global' }
  );
  const textOf = ({ name, required, isNodeEnv }: NodeUse): string =>
    `\`${required ? `require(${literal(required)})` : isNodeEnv ? 'process.env.NODE_ENV' : name}\``;
  const notes = describeByImporter(
    verifier,
    uses.map((use) => [use.id, textOf(use)]),
    'in'
  );
  const cause = 'The bundle uses what only Node has, so it fails in a browser if that code runs';
  return [diagnosticOf(verifier, 'NODE_GLOBAL_IN_BROWSER', { cause, notes, fixes: [fix] }, `${cause}:`).log];
}
