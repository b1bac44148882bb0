import type { RollupLog } from 'rollup';
import { type HostContext, PLUGIN_NAME } from '../host/context.js';
import type { Host } from '../host/host.js';
import type { ResolveRequest, Unresolved } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import type { Finding } from './fixes/finding.js';
import type { Log } from './fixes/text.js';
import { guarded } from './fixes/guarded.js';
import { type Diagnostics, loadDiagnostics } from './load.js';

type Logger = Partial<Pick<HostContext, 'info' | 'warn' | 'error'>>;

interface Delivery {
  /** Needed for findings with fixes. */
  readonly resolver?: Resolver;
  /** The host's warning or error that the findings explain. */
  readonly about?: Pick<RollupLog, 'message' | 'stack'>;
  /** Whether the user has asked for a check, so that trouble in running it must fail the build. */
  readonly isEnforced?: boolean;
}

function append(log: Pick<RollupLog, 'message' | 'stack'>, text: string): void {
  const { message, stack } = log;
  if (message.includes(text)) return;
  log.message = `${message}\n  ${text}`;
  // Node prints an uncaught error by its stack.
  if (stack !== undefined) log.stack = stack.replace(message, () => log.message);
}

/** Words a finding for a caller that throws or returns it. */
export function describe(resolver: Resolver, find: (diagnostics: Diagnostics) => Finding): Log {
  const diagnostics = loadDiagnostics();
  return diagnostics.wordGroup({ finding: find(diagnostics), others: [] }, resolver.layout).log;
}

/** Words a failure with its fixes, or with its cause alone. Unlike advice, this must give something. */
export function describeFailure(
  resolver: Resolver,
  request: ResolveRequest,
  failure: Unresolved,
  withFixes: boolean = true
): Log {
  return (
    guarded(() =>
      describe(resolver, ({ findFailure }) => findFailure(resolver, request, failure, withFixes))
    ) ?? {
      message: `Could not resolve import "${request.specifier}" in ${request.importer ?? 'an entry'}: ${failure.code}.`,
      pluginCode: failure.code
    }
  );
}

/** Groups and words findings, delivers them where the host's caller takes them, and says nothing twice. */
export class Sink {
  private readonly said: Set<string> = new Set();

  constructor(
    private readonly host: Pick<Host, 'diagnostics' | 'takesLogs'>,
    private readonly saidByInstance: Set<string> = new Set()
  ) {}

  /** The diagnostics are loaded only if what `find` gives could reach anyone. */
  tell(
    logger: Logger,
    find: (diagnostics: Diagnostics) => readonly Finding[],
    delivery: Delivery = {}
  ): void {
    const { resolver, about, isEnforced } = delivery;
    const inside = this.host.diagnostics === 'inside' ? about : undefined;
    if (this.host.diagnostics !== 'logs' && !inside && !isEnforced) return;
    const prepare = (): ReturnType<Diagnostics['word']> => {
      const diagnostics = loadDiagnostics();
      const groups = diagnostics.group(find(diagnostics)).filter(({ key, finding }) => {
        const said = finding.isOncePerInstance ? this.saidByInstance : this.said;
        if (said.has(key) && !inside) return false;
        if (diagnostics.offersPlatform(finding.fixes)) said.add(diagnostics.PLATFORM_KEY);
        return said.add(key);
      });
      return diagnostics.word(groups, resolver?.layout);
    };
    const wordings = (isEnforced ? prepare() : guarded(prepare)) ?? [];
    for (const { level, log, body } of wordings) {
      if (level === 'warn') logger.warn?.(log);
      else if (level === undefined && inside) append(inside, body);
      else if (level === undefined && this.host.diagnostics === 'logs') logger.info?.(log);
    }
    const errors = wordings.flatMap(({ level, log }) => (level === 'error' ? log : []));
    if (errors[0]) logger.error?.({ ...errors[0], message: errors.map(({ message }) => message).join('\n') });
  }

  /** The user has asked for this, so it reaches a caller without `onLog` too. */
  trace(logger: Logger, resolver: Resolver, request: ResolveRequest): void {
    const log =
      this.host.diagnostics !== 'hidden' &&
      guarded(() => describe(resolver, ({ findSteps }) => findSteps(resolver, request)));
    if (!log) return;
    if (this.host.takesLogs) logger.info?.(log);
    else console.error(`[plugin ${PLUGIN_NAME}] ${log.message}`);
  }
}
