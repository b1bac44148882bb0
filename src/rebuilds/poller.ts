import type { SeenPath } from '../cache/dependencies.js';
import { hasChanged, lookAgain, type PathState } from '../cache/path-state.js';
import type { Disk } from '../fs/disk.js';
import { versionOf } from '../fs/file-version.js';

export interface PolledPath {
  state: PathState;
  readonly usedPart: ((text: string) => string) | undefined;
  /** If not, a change only keeps the next rebuild from trusting the cache. */
  startsRebuild: boolean;
  /** Whether it was edited in a part that is not used, such as a manifest's `version`. */
  hadUnusedEdit?: boolean;
  wasEmpty?: boolean;
}

/** Paths that cannot have changed while one `stat` stays the same: the names in a folder, or one file's text. */
interface Group {
  version: string | undefined;
  readonly paths: Map<string, PolledPath>;
  startsRebuild: boolean;
}

export class Poller {
  private readonly groups: Map<string, Group> = new Map();

  constructor(private readonly disk: Disk) {}

  /** The first state of a path stays, since an answer may depend on it. */
  add(state: SeenPath, startsRebuild: boolean, usedPart?: PolledPath['usedPart']): PolledPath {
    const { node, path, kind, text, version } = state;
    // The target of a dangling link appears in some other folder, so look through the link.
    const key = text !== undefined || (node.isLink && kind === 'missing') ? path : (node.parent ?? node).path;
    const group: Group = this.groups.get(key) ?? { version, paths: new Map(), startsRebuild };
    this.groups.set(key, group);
    let polled = group.paths.get(path);
    if (polled === undefined) {
      // Without its node, which would keep a whole view of the disk alive.
      polled = {
        state: { path, kind, linkTarget: state.linkTarget, text, version },
        usedPart,
        startsRebuild
      };
      group.paths.set(path, polled);
      group.version = version;
    }
    polled.startsRebuild ||= startsRebuild;
    group.startsRebuild ||= startsRebuild;
    return polled;
  }

  /** The files whose text is polled. */
  texts(): string[] {
    return [...this.groups].flatMap(([key, { paths }]) =>
      paths.get(key)?.state.text === undefined ? [] : key
    );
  }

  /** The paths that have changed, which are polled no longer. Without `all`, only what can start a rebuild is checked. */
  takeChanged(all: boolean): PolledPath[] {
    const changed: PolledPath[] = [];
    for (const [key, group] of this.groups) {
      if (!all && !group.startsRebuild) continue;
      const version = versionOf(this.disk, key);
      if (version !== undefined && version === group.version) continue;
      group.version = version;
      for (const polled of group.paths.values()) {
        const now = lookAgain(this.disk, polled.state);
        // A file that is being rewritten is empty for a moment.
        const isBeingWritten = !all && now.text === '' && !polled.wasEmpty;
        polled.wasEmpty = now.text === '';
        if (isBeingWritten) {
          group.version = undefined;
        } else if (hasChanged(polled.state, now, polled.usedPart)) {
          changed.push(polled);
          group.paths.delete(now.path);
        } else {
          polled.hadUnusedEdit ||= now.text !== polled.state.text;
          polled.state = now;
        }
      }
      if (group.paths.size === 0) this.groups.delete(key);
    }
    return changed;
  }
}
