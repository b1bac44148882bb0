import type { PluginContext, WatcherOptions } from 'rollup';
import { AwaitedPaths } from './awaited-paths.js';
import { isInside, isInstalled } from '../../fs/paths.js';
import { SignalFile } from '../../fs/signal-file.js';
import { WatchedTexts } from './watched-texts.js';
import { loadPluginutils } from '../../libraries/load.js';
import type { Settings } from '../../options/settings.js';
import { usedPartOf } from './used-fields.js';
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
 * Starts a rebuild of one watched config when an answer may have changed. The host's watcher will not do:
 * it rebuilds for any edit of a manifest, notices only one awaited name in each folder, and watches a folder
 * with all that is below it. So the paths are polled here, and a change is reported through a signal file.
 */
export class Watcher {
  private readonly settings: Settings;
  private readonly awaited: AwaitedPaths;
  private readonly texts: WatchedTexts;
  private isWatchable: (file: string) => boolean = () => true;
  /** Undefined when `watch.include` or `watch.exclude` would hide it from the host. */
  private signal: SignalFile | undefined = undefined;
  /** What the host must watch for want of a signal file, and has not been given yet. */
  private pending: string[] = [];
  private timer: NodeJS.Timeout | undefined = undefined;
  private signalsLeft: number = 0;

  constructor(settings: Settings) {
    this.settings = settings;
    this.awaited = new AwaitedPaths(settings.disk);
    this.texts = new WatchedTexts(settings.disk);
  }

  startBuild(context: HostContext, { include, exclude }: WatcherOptions): void {
    clearInterval(this.timer);
    this.signalsLeft = 0;
    // This build sees the disk as it is now.
    this.awaited.takeChanged();
    this.texts.takeChanged();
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

  noteManifest(file: string, text: string): void {
    this.noteText(file, text, (other) => usedPartOf(other, this.settings));
  }

  noteConfig(file: string, text: string): void {
    this.noteText(file, text, (other) => other);
  }

  notePath(node: Node): void {
    if (isOutOfTheQuestion(node)) return;
    if (this.signal) this.awaited.add(node);
    else if (!node.isLink && !isLayoutName(node) && !isInstalled(node.path)) this.pending.push(node.path);
  }

  /** Called in every hook that resolves, since Rollup 2 and 3 refuse new watches from `buildEnd` on. */
  flush(context: HostContext): void {
    if (this.pending.length === 0) return;
    for (const file of this.pending.splice(0)) context.addWatchFile?.(file);
  }

  endBuild(context: PluginContext): void {
    if (this.signal === undefined) return;
    // What was generated in time to be used needs no second build.
    const isUsed = (changed: string): boolean =>
      [...context.getModuleIds(), ...this.texts.files()].some((file) => isInside(file, changed));
    if (!this.awaited.takeChanged().every(isUsed)) this.signalsLeft = SIGNAL_ATTEMPTS;
    clearInterval(this.timer);
    this.timer = setInterval(() => this.poll(), POLL_INTERVAL_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
    this.signal?.remove();
    this.signal = undefined;
  }

  private noteText(file: string, text: string, usedPart: (text: string) => string): void {
    if (!this.isWatchable(file)) return;
    this.texts.add(file, text, usedPart);
    // The host cannot tell an idle edit from a real one, and a plugin that makes one in each build would never let it rest.
    if (this.signal === undefined && !this.texts.isEditedIdly(file)) this.pending.push(file);
  }

  private poll(): void {
    if (this.awaited.takeChanged().length + this.texts.takeChanged().length > 0)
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
