import { literal, type Log, log, quote } from '../fixes/text.js';

export function describeSkippableModules(count: number): Log {
  return log(
    'LAZY_BARRELS',
    `${count} modules behind barrels were loaded only to be dropped. Skip them with \`lazyBarrels: true\`, or silence this with \`lazyBarrels: false\`.`
  );
}

export function describeStall(): Log {
  return log(
    'LAZY_BARRELS',
    'Loading stood still, most likely because another plugin waits for a module that `lazyBarrels` held back. So all modules were loaded.',
    'The bundle is the same. Set `lazyBarrels: false` to save the wait.'
  );
}

export function describeUnflaggedPackage(name: string): Log {
  const override = literal({ [name]: { lazyBarrels: true, manifest: { sideEffects: false } } });
  return log(
    'LAZY_BARRELS',
    `\`lazyBarrels\` has no effect on ${quote(name)}: its package.json has no \`sideEffects\` field, so Rollup runs each of its modules.`,
    `If none of them does anything when it is imported, add \`"sideEffects": false\` there, or write \`packages: ${override}\`.`
  );
}
