import path from 'node:path';
import { Sink } from '../diagnostics/sink.js';
import type { Instance } from '../lifetimes/instance.js';
import { findResolveErrors } from './resolve-errors.js';
import { PreResolver } from './pre-resolver.js';
import type { ViteServer } from './types.js';

/** Vite 8 reloads only for a file named tsconfig.json, and keeps what tsconfig.app.json has led to. */
export function reloadOnConfigEdits(
  { contentCache }: Instance,
  { environments = {}, watcher }: ViteServer
): void {
  watcher.on('change', (file) => {
    if (!contentCache.wasReadAsConfig(path.resolve(file))) return;
    for (const { hot, moduleGraph } of Object.values(environments)) {
      moduleGraph?.invalidateAll();
      hot?.send({ type: 'full-reload' });
    }
  });
}

/** Adds the diagnostic to an error on its way to the terminal and the overlay. */
export function explainServerErrors(instance: Instance, { environments, middlewares }: ViteServer): void {
  const config = environments?.client?.config;
  if (config === undefined) return;
  const sink = new Sink({ diagnostics: 'inside', takesLogs: false });
  // Connect tells a handler of errors by its four parameters.
  middlewares.use((error, _request, _response, next) => {
    const { withOptions } = new PreResolver(instance, config, config, true);
    const importers = (): string[] => (error.id ? [error.id] : []);
    sink.tell(
      {},
      (diagnostics) => findResolveErrors(diagnostics, withOptions, config, String(error.message), importers),
      { resolver: withOptions, about: error }
    );
    next(error);
  });
}
