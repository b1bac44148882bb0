import path from 'node:path';
import type { PluginContext, WatcherOptions } from 'rollup';
import { DependencyLister, type SeenPath, type Tracked } from '../cache/dependencies.js';
import type { PathState } from '../cache/path-state.js';
import { isInside, isInstalled } from '../fs/paths.js';
import { SignalFile } from '../fs/signal-file.js';
import { loadPluginutils } from '../libraries/load.js';
import type { Settings } from '../options/settings.js';
import type { PathNode } from '../fs/path-node.js';
import type { HostContext } from '../host/context.js';
import { History } from './history.js';
import { Poller } from './poller.js';
import { usedPartOf } from './used-fields.js';

const POLL_INTERVAL_MS = 250;
/** The host may not be listening yet when the first signal is sent. */
const SIGNAL_ATTEMPTS = 8;

const isLayoutName = ({ name }: PathNode): boolean => name === 'package.json' || name === 'node_modules';

function isDeepInPackage({ parent }: PathNode): boolean {
  return (
    parent !== undefined &&
    parent.isInModules &&
    parent.name !== 'node_modules' &&
    !parent.name.startsWith('@')
  );
}

/** The host notices when a module is deleted. Deep in an installed package, nobody moves a folder or adds a manifest. */
function isWorthPolling({ node, kind }: SeenPath): boolean {
  if (node.isLink) return true;
  if (kind === 'directory') return !isDeepInPackage(node);
  return kind === 'missing' && !(isLayoutName(node) && isDeepInPackage(node.parent ?? node));
}

/**
 * Starts a rebuild of one watched config when an answer may have changed. The host's watcher will not do:
 * it rebuilds for any edit of a manifest, notices only one awaited name in each folder, and watches a folder
 * with all that is below it. So the paths are polled here, and a change is reported through a signal file.
 * https://github.com/rollup/rollup/blob/master/src/watch/fileWatcher.ts
 */
export class Watcher {
  private readonly poller: Poller;
  private history: History = new History();
  private listers: Partial<Record<'bundled' | 'external', DependencyLister>> = {};
  /** The files that the builds have written, and the folders that hold them. */
  private readonly output: Set<string> = new Set();
  private moduleIds: readonly string[] = [];
  private hasSeenChange: boolean = false;
  private isWatchable: (file: string) => boolean = () => true;
  /** Undefined when `watch.include` or `watch.exclude` would hide it from the host. */
  private signal: SignalFile | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private signalsLeft: number = 0;

  constructor(private readonly settings: Settings) {
    this.poller = new Poller(settings.disk);
  }

  startBuild(context: HostContext, { include, exclude }: WatcherOptions): void {
    clearInterval(this.timer);
    this.signalsLeft = 0;
    this.listers = {};
    if (include ?? exclude) this.isWatchable = loadPluginutils().createFilter(include, exclude);
    try {
      this.signal ??= new SignalFile();
      this.signal.create();
      if (this.isWatchable(this.signal.path)) context.addWatchFile?.(this.signal.path);
      else this.close();
    } catch {
      // No writable temporary folder.
      this.signal = undefined;
    }
  }

  /** That of the earlier builds, unless anything that they depend on has changed since the last call. */
  takeHistory(): History {
    // Without a signal file, the host must be given the paths again in each build.
    if (this.poller.takeChanged(true).length > 0 || this.hasSeenChange || this.signal === undefined)
      this.history = new History();
    this.hasSeenChange = false;
    return this.history;
  }

  /** Called in the hook that resolves, since Rollup 2 and 3 refuse new watches from `buildEnd` on. */
  watch(context: HostContext, tracked: Tracked, importIs: 'bundled' | 'external'): void {
    for (const state of (this.listers[importIs] ??= new DependencyLister('watch')).list(tracked)) {
      const suitsHost = this.add(state, importIs === 'bundled');
      if (this.signal === undefined && suitsHost && !this.output.has(state.node.path))
        context.addWatchFile?.(state.node.path);
    }
  }

  noteOutput(files: readonly string[]): void {
    for (let file of files) for (; !this.output.has(file); file = path.dirname(file)) this.output.add(file);
  }

  endBuild(context: PluginContext, hasFailed: boolean): void {
    // A failed build also knows the id that it could not load.
    this.moduleIds = [...context.getModuleIds()].filter(
      (id) => !hasFailed || context.getModuleInfo(id)?.code
    );
  }

  startPolling(): void {
    clearInterval(this.timer);
    if (this.signal !== undefined) this.timer = setInterval(() => this.poll(), POLL_INTERVAL_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
    this.signal?.remove();
    this.signal = undefined;
  }

  /** Tells whether the host's watcher could take the path over. */
  private add(seen: SeenPath, isBundled: boolean): boolean {
    const { node, kind, path: file } = seen;
    if (seen.text === undefined) {
      this.poller.add(seen, isBundled && isWorthPolling(seen));
      return isBundled && kind === 'missing' && !node.isLink && !isLayoutName(node) && !isInstalled(file);
    }
    const usedPart = usedPartOf(file, seen.isConfig, this.settings);
    const polled = this.poller.add(seen, isBundled && this.isWatchable(file), usedPart);
    // The host rebuilds for any edit, and a plugin that writes a build number into package.json would never let it rest.
    return polled.startsRebuild && !polled.hadUnusedEdit;
  }

  private poll(): void {
    const changes = this.poller.takeChanged(false);
    this.hasSeenChange ||= changes.length > 0;
    // What was generated in time to be used needs no second build.
    const wasUsed = ({ kind, path: appeared }: PathState): boolean =>
      kind === 'missing' &&
      [...this.moduleIds, ...this.poller.texts()].some((file) => isInside(file, appeared));
    if (
      changes.some(
        ({ startsRebuild, state }) => startsRebuild && !this.output.has(state.path) && !wasUsed(state)
      )
    )
      this.signalsLeft = SIGNAL_ATTEMPTS;
    if (this.signalsLeft === 0) return;
    // A host that never answers has been closed.
    if (--this.signalsLeft === 0) clearInterval(this.timer);
    try {
      this.signal?.touch();
    } catch {
      // Tried again at the next poll; an exception in a timer would end the user's watcher.
    }
  }
}
