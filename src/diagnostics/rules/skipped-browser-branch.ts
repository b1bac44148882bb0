// An iife is for a page, where a package's server build may run without an error and do nothing.
import { append } from '../../libraries/lists.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
import type { Rule } from '../facts/facts.js';
import { ASKS_FOR_PLATFORM, platformFix } from '../fixes/branches.js';
import { list, quote } from '../fixes/text.js';

export const find: Rule = ({ graph }, verifier) => {
  const fix = platformFix(verifier, 'browser');
  if (fix === undefined) return [];
  const ways = verifier.packageImports.map(({ outcome, request }) => ({ file: outcome.path, request }));
  // A browser map may replace any file of its package.
  for (const { id } of graph.modules)
    if (graph.packageOf(id)?.manifest.json.browser)
      ways.push({ file: id, request: { specifier: id, importer: id, isRequire: false, isEntry: false } });
  const skipped = new Map<string, ResolveRequest[]>();
  for (const { file, request } of ways) {
    const { name, manifest } = graph.packageOf(file) ?? {};
    if (!name || !manifest?.content.text.includes('"browser"')) continue;
    const other = verifier.outcomeAfter(request, fix);
    if (other?.kind === 'empty' || (other?.kind === 'file' && other.path + other.suffix !== file))
      append(skipped, name, request);
  }
  if (skipped.size === 0) return [];
  return [
    verifier.finding('BROWSER_BRANCH_SKIPPED', {
      key: ASKS_FOR_PLATFORM,
      cause: `The format 'iife' is for browsers, but the "browser" branch of these packages was passed over: ${list([...skipped.keys()].sort().map(quote))}`,
      fixes: [verifier.withPlugins([...skipped.values()].flat(), fix)]
    })
  ];
};
