import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Many hosts end without a word to their plugins. One set of listeners serves the whole process. */
const onDisk: Set<SignalFile> = new Set();

function removeAll(): void {
  for (const file of onDisk) file.remove();
}

function removeAllAndPassOn(signal: NodeJS.Signals): void {
  removeAll();
  // Listening has turned the default action off.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(method: 'prependListener' | 'removeListener'): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]('exit', removeAll);
  for (const signal of ENDING_SIGNALS) emitter[method](signal, removeAllAndPassOn);
}

/** A temporary file. Changing it is the only way to ask a host's watcher for a rebuild. */
export class SignalFile {
  private readonly folder: string = path.join(os.tmpdir(), `node-resolve-${randomBytes(9).toString('hex')}`);
  readonly path: string = path.join(this.folder, 'rebuild');
  private count: number = 0;

  /** Systems clean their temporary folder while a watcher idles. */
  create(): void {
    if (!fs.existsSync(this.path)) this.touch();
  }

  touch(): void {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    if (onDisk.size === 0) listen('prependListener');
    onDisk.add(this);
    fs.writeFileSync(this.path, String(this.count++));
  }

  remove(): void {
    if (onDisk.delete(this) && onDisk.size === 0) listen('removeListener');
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
