import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Holds the id of the process that made the folder. */
const FOLDER_NAME = /^node-resolve-(\d+)-\w{6}$/;

/** Many hosts exit without a word to their plugins. One listener serves the whole process. */
const onDisk: Set<SignalFile> = new Set();

function removeAll(): void {
  for (const file of onDisk) file.remove();
}

function hasEnded(processId: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Ctrl-C ends a process without an `exit` event, and a signal handler would make it wait for synchronous work. */
function removeLeftovers(): void {
  for (const name of fs.readdirSync(os.tmpdir())) {
    const processId = FOLDER_NAME.exec(name)?.[1];
    if (processId === undefined || !hasEnded(Number(processId))) continue;
    try {
      fs.rmSync(path.join(os.tmpdir(), name), { recursive: true, force: true });
    } catch {
      // It is another user's.
    }
  }
}

/** A temporary file. Changing it is the only way to ask a host's watcher for a rebuild. */
export class SignalFile {
  private readonly folder: string = fs.mkdtempSync(path.join(os.tmpdir(), `node-resolve-${process.pid}-`));
  readonly path: string = path.join(this.folder, 'rebuild');
  private count: number = 0;

  /** Systems clean their temporary folder while a watcher idles. */
  create(): void {
    if (fs.existsSync(this.path)) return;
    this.touch();
    removeLeftovers();
  }

  touch(): void {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    if (onDisk.size === 0) process.on('exit', removeAll);
    onDisk.add(this);
    fs.writeFileSync(this.path, String(this.count++));
  }

  remove(): void {
    if (onDisk.delete(this) && onDisk.size === 0) process.off('exit', removeAll);
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
