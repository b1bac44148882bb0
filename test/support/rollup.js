import fs from 'node:fs';
import path from 'node:path';
import { nodeResolve } from 'rollup-plugin-fast-resolve';

/** Loaded late: some tests run where Rollup 4's native part cannot. */
const rollup = async (options) => (await import('rollup')).rollup(options);

/** Builds src/main.js, and keeps the error and the logs instead of raising them. */
export async function build(plugins, options = {}) {
  const result = { warnings: [], infos: [] };
  const onLog = (level, log) => (level === 'warn' ? result.warnings : result.infos).push(log);
  const { output = {}, ...inputOptions } = options;
  try {
    const bundle = await rollup({ input: 'src/main.js', plugins, onLog, ...inputOptions });
    result.cache = bundle.cache;
    result.chunks = (await bundle.generate({ format: 'es', ...output })).output;
    result.code = result.chunks.map(({ code }) => code).join('\n');
  } catch (error) {
    result.error = error;
  }
  return result;
}

export const evaluate = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`);

function describeAnswer(resolved) {
  if (!resolved) return { result: 'unresolved' };
  if (resolved.external) return { result: `external:${resolved.id}` };
  if (resolved.id === '\0node-resolve:empty.js') return { result: 'empty' };
  const [, file, suffix = ''] = /^(.*?)(\?.*|#[^/\\]*)?$/s.exec(resolved.id);
  const name = path.relative('', file).replaceAll('\\', '/') + suffix;
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return { result: `absent:${name}` };
  return {
    result: name,
    sideEffects: Boolean(resolved.moduleSideEffects)
  };
}

/** Puts questions to a plugin from inside a real build in the working directory. */
export async function ask(
  plugin,
  questions,
  { preserveSymlinks, host = rollup, reachesImporter = true, onAnswer } = {}
) {
  const answers = [];
  let warnings = [];
  const asker = {
    name: 'asker',
    resolveId: (id) => (id === '\0asker' ? id : null),
    async load() {
      for (const { specifier, importer, isRequire } of questions) {
        const from = importer?.startsWith('\0') ? importer : importer && path.resolve(importer);
        try {
          // A build reaches an importer before its imports.
          if (reachesImporter && from && !from.startsWith('\0')) await this.resolve(from);
          warnings = [];
          const custom = isRequire ? { 'node-resolve': { isRequire } } : {};
          answers.push({ ...describeAnswer(await this.resolve(specifier, from, { custom })), warnings });
        } catch (error) {
          answers.push({ result: 'throws', error, warnings });
        }
        warnings = [];
        onAnswer?.(answers.at(-1));
      }
      return '';
    }
  };
  await host({
    input: '\0asker',
    preserveSymlinks,
    onwarn: (log) => warnings.push(log),
    plugins: [plugin, asker]
  });
  return answers;
}

export async function answerTo(
  specifier,
  { importer = 'src/main.js', isRequire, preserveSymlinks, ...options } = {}
) {
  const [answer] = await ask(
    nodeResolve(options),
    [{ specifier, importer: importer ?? undefined, isRequire }],
    { preserveSymlinks }
  );
  return answer;
}

/** A path in the tree, "absent:PATH" for an id with no file, "external:ID", "empty", "unresolved" or "throws". */
export const resolves = async (specifier, options) => (await answerTo(specifier, options)).result;
