// Rollup fails on a file that we resolved and that no plugin took, although the build seems to have one for it.
import { isInstalled, toSlashes, TYPESCRIPT_FILE } from '../../fs/paths.js';
import { COMMONJS_PLUGIN } from '../../host/commonjs.js';
import { withoutAttributes } from '../../host/module-graph.js';
import { usesCommonjsGlobals } from '../../syntax/commonjs.js';
import { type Facts, failedFileOf, type Rule } from '../facts/facts.js';
import { diagnoseExternalSubpath } from '../failures/unreadable-file.js';
import { type Finding, notice } from '../fixes/finding.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const TYPESCRIPT_PLUGINS = /typescript|^rpt2$|^ts$|esbuild|swc|sucrase|babel|oxc/i;

/** Its `include` is a path from the working directory, and so misses a package that is hoisted or linked. */
function diagnoseCommonjs(
  { graph, host, parse, problem }: Facts,
  verifier: Verifier,
  file: string
): Finding | undefined {
  const isPassedOver =
    problem?.code === 'MISSING_EXPORT' &&
    /\.c?js$/.test(file) &&
    host.plugins.some(({ name }) => name === COMMONJS_PLUGIN) &&
    graph.metaOf(file)?.commonjs === undefined;
  if (!isPassedOver || !usesCommonjsGlobals(verifier.codeOf(file), parse)) return undefined;
  const folder = verifier.packageOf(file)?.directory.path;
  return verifier.finding('COMMONJS_FILE', {
    cause: `${file} is CommonJS, but the commonjs plugin's \`include\` or \`exclude\` passes over it`,
    notes: [
      isInstalled(file)
        ? 'A glob such as "node_modules/**" starts at the working directory.'
        : 'The plugin goes by the real path, not by the link in node_modules.'
    ],
    fixes: folder
      ? [{ kind: 'include-commonjs', pattern: `${toSlashes(folder)}/**`, isInVite: host.isVite }]
      : []
  });
}

/** The file is uncompiled if the parser stops at the same place in what is on the disk. */
function diagnoseTypeScript(
  { host, parse, problem }: Facts,
  verifier: Verifier,
  file: string
): Finding | undefined {
  if (!TYPESCRIPT_FILE.test(file) || problem?.pos === undefined) return undefined;
  try {
    parse(verifier.codeOf(file), { allowReturnOutsideFunction: true });
    return undefined;
  } catch (error) {
    if ((error as { pos?: number }).pos !== problem.pos) return undefined;
  }
  const compiler = host.plugins.find(({ name }) => TYPESCRIPT_PLUGINS.test(name));
  if (compiler === undefined)
    return notice(
      'TYPESCRIPT_FILE',
      `${file} is TypeScript, and no plugin compiles that`,
      'Add one, such as @rollup/plugin-typescript.'
    );
  return notice(
    'TYPESCRIPT_FILE',
    `${file} is TypeScript, but the plugin ${quote(compiler.name)} has not compiled it`,
    "Such a plugin takes only the files that its `include` and the tsconfig's cover, by default those below the working directory.",
    "Add this file's folder to both, or build that package first and let its package.json name the built files."
  );
}

function diagnoseQuery({ problem }: Facts, { layout }: Verifier): Finding | undefined {
  const id = withoutAttributes(
    /^Could not load (.+?)(?: \(imported by .*\))?: ENOENT/.exec(problem?.message ?? '')?.[1] ?? ''
  );
  const file = layout.nodeOfId(id);
  if (file === undefined || file.path.length >= id.length || layout.fs.kindOf(file) !== 'file')
    return undefined;
  const suffix = quote(id.slice(file.path.length));
  return notice(
    'UNLOADED_QUERY',
    `${file.path} is there, but no plugin loads it with ${suffix}, which Rollup takes for part of the file's name`,
    `Add the plugin that gives ${suffix} its meaning.`
  );
}

export const find: Rule = (facts, verifier) => {
  const file = failedFileOf(facts);
  const finding =
    file === undefined
      ? undefined
      : (diagnoseExternalSubpath(verifier, file) ??
        diagnoseCommonjs(facts, verifier, file) ??
        diagnoseTypeScript(facts, verifier, file));
  return [finding ?? diagnoseQuery(facts, verifier) ?? []].flat();
};
