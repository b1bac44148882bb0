// Builds that succeed get this warning too, so it does not wait for the other explanations to load.
import { type Log, log } from './text.js';

export function describeShadowedPackage(id: string, file: string): Log {
  return log(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}.`,
    'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}
