import type { PluginContext, WatcherOptions } from 'rollup';
import { AwaitedPaths } from '../../fs/awaited-paths.js';
import { isInside, isInstalled } from '../../fs/paths.js';
import { SignalFile } from '../../fs/signal-file.js';
import { loadPluginutils } from '../../lazy.js';
import type { Node } from '../../resolver/outcome.js';
import type { HostContext } from '../context.js';

const POLL_INTERVAL_MS = 250;
/** The host may not be listening yet when the first signal is sent. */
const SIGNAL_ATTEMPTS = 8;

const isLayoutName = ({ name }: Node): boolean => name === 'package.json' || name === 'node_modules';

/** Nobody adds a manifest or a node_modules folder deep inside an installed package. */
function isOutOfTheQuestion(node: Node): boolean {
  const holder = node.parent?.parent;
  if (!isLayoutName(node) || holder === undefined || !isInstalled(holder.path)) return false;
  return holder.name !== 'node_modules' && !holder.name.startsWith('@');
}

/**
 * Starts a rebuild when an answer may have changed. The host watches the files that were read. It cannot
 * watch for missing ones: Rollup's watcher notices only one awaited name in each folder, and watches a
 * folder with all that is below it. So those are polled here, and reported through a signal file.
 */
export class Watcher {
  private readonly awaited: AwaitedPaths = new AwaitedPaths();
  private readonly watched: Set<string> = new Set();
  private pending: string[] = [];
  private signal: SignalFile | undefined = undefined;
  /** False when `watch.include` or `watch.exclude` hides the signal file from the host. */
  private canSignal: boolean = false;
  private timer: NodeJS.Timeout | undefined = undefined;
  private signalsLeft: number = 0;

  startBuild(context: HostContext, { include, exclude }: WatcherOptions): void {
    clearInterval(this.timer);
    this.signalsLeft = 0;
    this.watched.clear();
    try {
      this.signal ??= new SignalFile();
      this.canSignal =
        !(include ?? exclude) || loadPluginutils().createFilter(include, exclude)(this.signal.path);
      if (this.canSignal) context.addWatchFile?.(this.signal.path);
    } catch {
      // No writable temporary folder.
      this.canSignal = false;
    }
  }

  noteFile(file: string): void {
    if (this.watched.has(file)) return;
    this.watched.add(file);
    this.pending.push(file);
  }

  notePath(node: Node): void {
    if (isOutOfTheQuestion(node)) return;
    if (this.canSignal) this.awaited.add(node.path, node.isLink);
    else if (!node.isLink && !isLayoutName(node) && !isInstalled(node.path)) this.noteFile(node.path);
  }

  /** Called in every hook that resolves: Rollup 2 and 3 refuse new watches in `buildEnd`. */
  flush(context: HostContext): void {
    if (this.pending.length === 0) return;
    for (const file of this.pending) context.addWatchFile?.(file);
    this.pending = [];
  }

  endBuild(context: PluginContext): void {
    if (!this.canSignal) return;
    // What was generated in time to be used needs no second build.
    const isUsed = (changed: string): boolean =>
      [...context.getModuleIds(), ...this.watched].some((file) => isInside(file, changed));
    if (!this.awaited.takeChanged().every(isUsed)) this.signalsLeft = SIGNAL_ATTEMPTS;
    clearInterval(this.timer);
    this.timer = setInterval(() => this.poll(), POLL_INTERVAL_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
    this.signal?.remove();
    this.signal = undefined;
  }

  private poll(): void {
    if (this.awaited.takeChanged().length > 0) this.signalsLeft = SIGNAL_ATTEMPTS;
    if (this.signalsLeft === 0) return;
    this.signalsLeft--;
    try {
      this.signal?.touch();
    } catch {
      // Tried again at the next poll; an exception in a timer would end the user's watcher.
    }
  }
}
