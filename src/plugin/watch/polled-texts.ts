import type { Disk } from '../../fs/disk.js';
import { versionOf } from '../../fs/file-version.js';
import { readText } from '../../fs/read-text.js';

export interface PolledText {
  readonly path: string;
  text: string;
  usedPart(text: string): string;
  version: string | undefined;
  startsRebuild: boolean;
  wasEmpty: boolean;
  /** Whether its latest edit was in a part that is not used, such as a manifest's `version`. */
  hadUnusedEdit: boolean;
}

/** Manifests and configs, checked with one `stat` each for a change in the part that was used. */
export class PolledTexts {
  readonly byPath: Map<string, PolledText> = new Map();

  constructor(private readonly disk: Disk) {}

  /** The first text of a file stays, since an answer may depend on it. */
  add(given: Omit<PolledText, 'wasEmpty' | 'hadUnusedEdit'>): PolledText {
    const polled = this.byPath.get(given.path) ?? { ...given, wasEmpty: false, hadUnusedEdit: false };
    polled.startsRebuild ||= given.startsRebuild;
    this.byPath.set(polled.path, polled);
    return polled;
  }

  /** The files that have changed, which are polled no longer. Without `all`, only those that can start a rebuild are checked. */
  takeChanged(all: boolean): PolledText[] {
    const changed = [...this.byPath.values()].filter(
      (polled) => (all || polled.startsRebuild) && this.hasChanged(polled, !all)
    );
    for (const { path } of changed) this.byPath.delete(path);
    return changed;
  }

  private hasChanged(polled: PolledText, canWait: boolean): boolean {
    const version = versionOf(this.disk, polled.path);
    if (version !== undefined && version === polled.version) return false;
    let text: string | undefined;
    try {
      text = readText(this.disk, polled.path);
    } catch {
      return true;
    }
    // A file that is being rewritten is empty for a moment.
    const isBeingWritten = canWait && text === '' && !polled.wasEmpty;
    polled.wasEmpty = text === '';
    if (isBeingWritten) return false;
    polled.version = version;
    if (text === polled.text) return false;
    if (text === undefined || polled.usedPart(text) !== polled.usedPart(polled.text)) return true;
    polled.text = text;
    polled.hadUnusedEdit = true;
    return false;
  }
}
