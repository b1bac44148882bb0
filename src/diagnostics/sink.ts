import { channel } from 'node:diagnostics_channel';
import type { RollupLog } from 'rollup';
import { type HostContext, PLUGIN_NAME } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { Diagnostic } from './fixes/diagnostic.js';
import type { Log } from './fixes/text.js';

type Logger = Pick<HostContext, 'info'>;

/** Trouble in wording a diagnostic must not fail a user's build. The tests listen on this channel, and do fail. */
export function guarded<Words>(word: () => Words): Words | undefined {
  try {
    return word();
  } catch (error) {
    channel('node-resolve:diagnostic-error').publish(error);
    return undefined;
  }
}

export function append(log: Pick<RollupLog, 'message' | 'stack'>, text: string): void {
  const { message, stack } = log;
  if (message.includes(text)) return;
  log.message = `${message}\n  ${text}`;
  // Node prints an uncaught error by its stack.
  if (stack !== undefined) log.stack = stack.replace(message, () => log.message);
}

/** Delivers advice where the host's caller takes it, and says nothing twice. */
export class Sink {
  constructor(
    private readonly host: Pick<Host, 'diagnostics' | 'takesLogs'>,
    private readonly said: Set<string> = new Set()
  ) {}

  /** True only the first time that it is asked about a text. */
  isNew(text: string): boolean {
    return this.said.size < this.said.add(text).size;
  }

  /** Advice that stands alone. It is worded only if the caller takes `info` logs. */
  tell(logger: Logger, word: () => Log | readonly Log[] | undefined): void {
    if (this.host.diagnostics !== 'logs') return;
    for (const log of [guarded(word) ?? []].flat()) this.info(logger, log);
  }

  /** Advice about a warning or an error of the host's. Advice with the same `key` is one log. */
  explain(logger: Logger, about: RollupLog | undefined, { log, body }: Diagnostic, key?: string): void {
    if (this.host.diagnostics === 'logs') this.info(logger, log, key);
    else if (this.host.diagnostics === 'inside' && about !== undefined) append(about, body);
  }

  info(logger: Logger, log: Log, key: string = log.message): void {
    // The host adds to a log that it is given.
    if (this.isNew(key)) logger.info?.({ ...log });
  }

  /** The user has asked for this, so it reaches a caller without `onLog` too. */
  trace(logger: Logger, word: () => Log): void {
    const log = this.host.diagnostics === 'hidden' ? undefined : guarded(word);
    if (log === undefined) return;
    if (this.host.takesLogs) logger.info?.(log);
    else console.error(`[plugin ${PLUGIN_NAME}] ${log.message}`);
  }
}
