// Publishes a build as a library author would, and loads it as a user would.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { rollup } from 'rollup';

/** Writes dist/main.mjs and dist/main.cjs, and gives the logs. */
export async function buildLibrary(plugins, { output, ...options } = {}) {
  const logs = [];
  const bundle = await rollup({
    input: 'src/main.js',
    plugins,
    onLog: (_level, log) => logs.push(log.message),
    ...options
  });
  for (const [format, extension] of [
    ['es', 'mjs'],
    ['cjs', 'cjs']
  ])
    await bundle.write({ dir: 'dist', format, entryFileNames: `[name].${extension}`, ...output });
  return logs;
}

/** What both formats print in a project that has only the published files and the declared dependencies. */
export function loadElsewhere(folder = '.') {
  const { dependencies, peerDependencies } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8')
  );
  const user = fs.mkdtempSync(`${process.cwd()}-user-`);
  try {
    for (const name of ['package.json', 'dist'])
      fs.cpSync(
        path.resolve(name === 'dist' ? '.' : folder, name),
        path.join(user, 'node_modules/library', name),
        { recursive: true }
      );
    for (const name of Object.keys({ ...dependencies, ...peerDependencies }))
      fs.cpSync(path.join('node_modules', name), path.join(user, 'node_modules', name), {
        recursive: true,
        dereference: true
      });
    return ['mjs', 'cjs'].map((extension) =>
      String(
        execFileSync(process.execPath, [`node_modules/library/dist/main.${extension}`], {
          cwd: user,
          stdio: 'pipe'
        })
      ).trim()
    );
  } finally {
    fs.rmSync(user, { recursive: true });
  }
}
