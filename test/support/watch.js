import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';

/** Starts a real watcher on src/main.js. `builds` gets the code of each build, or its error. */
export async function startWatcher(watch, plugins, options = {}) {
  const builds = [];
  const recorder = {
    name: 'recorder',
    generateBundle: (_options, bundle) => void builds.push(bundle['main.js'].code)
  };
  const watcher = watch({
    input: 'src/main.js',
    plugins: [...plugins, recorder],
    output: { dir: 'out' },
    onLog() {},
    ...options
  });
  watcher.on('event', (event) => {
    if (event.code === 'ERROR') builds.push(`failed: ${event.error.message}`);
    event.result?.close();
  });
  onTestFinished(() => watcher.close());

  async function until(test) {
    await expect
      .poll(() => builds.at(-1), { timeout: 10_000, interval: 20 })
      .toSatisfy((code) => code !== undefined && test(code));
    // The watcher takes up new paths after a build, and does not say when it is done.
    await sleep(250);
  }
  await until(() => true);
  return { builds, until, close: () => watcher.close() };
}

export const saysNew = (code) => /log\(.new.\)/.test(code) && !/log\(.old.\)/.test(code);
