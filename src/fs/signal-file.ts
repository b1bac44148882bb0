import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** A temporary file. Changing it is the only way to ask a host's watcher for a rebuild. */
export class SignalFile {
  readonly path: string;
  private count: number = 0;

  constructor() {
    this.path = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'node-resolve-')), 'rebuild');
    this.touch();
  }

  touch(): void {
    // Systems clean their temporary folder while a watcher idles.
    fs.mkdirSync(path.dirname(this.path), { recursive: true });
    fs.writeFileSync(this.path, String(this.count++));
  }

  remove(): void {
    fs.rmSync(path.dirname(this.path), { recursive: true, force: true });
  }
}
