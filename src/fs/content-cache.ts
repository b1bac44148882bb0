import type { Disk } from './disk.js';
import { readText } from './read-text.js';

/** A file's text, with room for what follows from the text alone. */
export interface Content {
  readonly text: string;
  version: string | undefined;
  asManifest: unknown;
  asConfig: unknown;
}

/** Texts that outlive a view of the disk. Each is checked before use: by its version, or else by reading it again. */
export class ContentCache {
  private readonly contents: Map<string, Content> = new Map();

  wasReadAsConfig(file: string): boolean {
    return this.contents.get(file)?.asConfig !== undefined;
  }

  /** Gives the same object for as long as the text is the same. `version` must be older than this call. */
  read(disk: Disk, file: string, version: string | undefined): Content | undefined {
    let content = this.contents.get(file);
    if (version !== undefined && content?.version === version) return content;
    const text = readText(disk, file);
    if (text === undefined) return undefined;
    if (content?.text === text) content.version = version;
    else this.contents.set(file, (content = { text, version, asManifest: undefined, asConfig: undefined }));
    return content;
  }
}
