import type { Disk } from './disk.js';
import { readText } from './read-text.js';

/** A file's text, with room for what follows from the text alone. */
export interface Document {
  readonly text: string;
  stamp: string | undefined;
  asManifest: unknown;
  asConfig: unknown;
}

/** Texts that outlive a view of the disk. Each is checked before use: by its stamp, or else by reading it again. */
export class Shelf {
  private readonly documents: Map<string, Document> = new Map();

  /** Gives the same object for as long as the text is the same. `stamp` must be older than this call. */
  read(disk: Disk, file: string, stamp: string | undefined): Document | undefined {
    let document = this.documents.get(file);
    if (stamp !== undefined && document?.stamp === stamp) return document;
    const text = readText(disk, file);
    if (text === undefined) return undefined;
    if (document?.text === text) document.stamp = stamp;
    else this.documents.set(file, (document = { text, stamp, asManifest: undefined, asConfig: undefined }));
    return document;
  }
}
