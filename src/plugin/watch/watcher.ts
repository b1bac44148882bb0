import path from 'node:path';
import type { PluginContext, WatcherOptions } from 'rollup';
import { DependencyLister, type PathState, type Tracked } from '../../cache/dependencies.js';
import { isInside, isInstalled } from '../../fs/paths.js';
import { SignalFile } from '../../fs/signal-file.js';
import { loadPluginutils } from '../../libraries/load.js';
import type { Settings } from '../../options/settings.js';
import type { PathNode } from '../../fs/path-node.js';
import type { HostContext } from '../../host/context.js';
import { PolledPaths } from './polled-paths.js';
import { PolledTexts } from './polled-texts.js';
import { usedPartOf } from './used-fields.js';

const POLL_INTERVAL_MS = 250;
/** The host may not be listening yet when the first signal is sent. */
const SIGNAL_ATTEMPTS = 8;

const isLayoutName = ({ name }: PathNode): boolean => name === 'package.json' || name === 'node_modules';

/** Nobody adds a manifest or a node_modules folder deep inside an installed package. */
function isUnlikelyToAppear(node: PathNode): boolean {
  const holder = node.parent?.parent;
  if (!isLayoutName(node) || holder === undefined || !isInstalled(holder.path)) return false;
  return holder.name !== 'node_modules' && !holder.name.startsWith('@');
}

const createListers = (): Record<'bundled' | 'external', DependencyLister> => ({
  bundled: new DependencyLister('watch'),
  external: new DependencyLister('watch')
});

/**
 * Starts a rebuild of one watched config when an answer may have changed. The host's watcher will not do:
 * it rebuilds for any edit of a manifest, notices only one awaited name in each folder, and watches a folder
 * with all that is below it. So the paths are polled here, and a change is reported through a signal file.
 */
export class Watcher {
  private readonly paths: PolledPaths;
  private readonly texts: PolledTexts;
  private listers: ReturnType<typeof createListers> = createListers();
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
    this.paths = new PolledPaths(settings.disk);
    this.texts = new PolledTexts(settings.disk);
  }

  startBuild(context: HostContext, { include, exclude }: WatcherOptions): void {
    clearInterval(this.timer);
    this.signalsLeft = 0;
    this.listers = createListers();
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

  /** Whether anything that the earlier builds depend on has changed since the last call. */
  takeChange(): boolean {
    const changes = this.paths.takeChanged(true).length + this.texts.takeChanged(true).length;
    // Without a signal file, the host must be given the paths again in each build.
    const hasChanged = this.hasSeenChange || changes > 0 || this.signal === undefined;
    this.hasSeenChange = false;
    return hasChanged;
  }

  /** Called in the hook that resolves, since Rollup 2 and 3 refuse new watches from `buildEnd` on. */
  watch(context: HostContext, tracked: Tracked, importIs: 'bundled' | 'external'): void {
    for (const state of this.listers[importIs].list(tracked)) {
      const suitsHost = this.add(state, importIs === 'bundled');
      if (this.signal === undefined && suitsHost && !this.output.has(state.node.path))
        context.addWatchFile?.(state.node.path);
    }
  }

  noteOutput(files: readonly string[]): void {
    for (let file of files) for (; !this.output.has(file); file = path.dirname(file)) this.output.add(file);
  }

  endBuild(context: PluginContext, hasFailed: boolean): void {
    if (this.signal === undefined) return;
    // A failed build also knows the id that it could not load.
    this.moduleIds = [...context.getModuleIds()].filter(
      (id) => !hasFailed || context.getModuleInfo(id)?.code
    );
    clearInterval(this.timer);
    this.timer = setInterval(() => this.poll(), POLL_INTERVAL_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
    this.signal?.remove();
    this.signal = undefined;
  }

  /** Tells whether the host's watcher could take the path over. */
  private add(state: PathState, isBundled: boolean): boolean {
    const { node, kind, content } = state;
    // The host notices by itself when a module is deleted.
    const isAwaited = node.isLink || (kind === 'missing' && !isUnlikelyToAppear(node));
    this.paths.add(state, isBundled && isAwaited);
    if (content === undefined)
      return (
        isBundled && kind === 'missing' && !node.isLink && !isLayoutName(node) && !isInstalled(node.path)
      );
    const { startsRebuild, hadUnusedEdit } = this.texts.add({
      path: node.path,
      text: content.text,
      version: content.version,
      usedPart:
        content.asConfig === undefined
          ? (text): string => usedPartOf(text, isInstalled(node.path), this.settings)
          : String,
      startsRebuild: isBundled && this.isWatchable(node.path)
    });
    // The host rebuilds for any edit, and a plugin that writes a build number into package.json would never let it rest.
    return startsRebuild && !hadUnusedEdit;
  }

  private poll(): void {
    const [paths, texts] = [this.paths.takeChanged(false), this.texts.takeChanged(false)];
    this.hasSeenChange ||= paths.length + texts.length > 0;
    // What was generated in time to be used needs no second build.
    const wasUsed = (appeared: string): boolean =>
      [...this.moduleIds, ...this.texts.byPath.keys()].some((file) => isInside(file, appeared));
    const changes = [
      ...paths.filter((polled) => polled.kind !== 'missing' || !wasUsed(polled.path)),
      ...texts
    ];
    if (changes.some((change) => change.startsRebuild && !this.output.has(change.path)))
      this.signalsLeft = SIGNAL_ATTEMPTS;
    if (this.signalsLeft === 0) return;
    this.signalsLeft--;
    try {
      this.signal?.touch();
    } catch {
      // Tried again at the next poll; an exception in a timer would end the user's watcher.
    }
  }
}
