import type { Disk } from './disk.js';
import { throwUnlessAbsent } from './fatal-error.js';

const BYTE_ORDER_MARK = 0xfeff;
const REPLACEMENT_CHARACTER = 0xfffd;

function decodeUtf16(bytes: Buffer): string | undefined {
  const units = bytes.subarray(2, bytes.length - (bytes.length % 2));
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return units.toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return units.swap16().toString('utf16le');
  return undefined;
}

/** Reads UTF-8, or UTF-16 that has a byte-order mark. Gives undefined for a file that is gone. */
export function readText(disk: Disk, file: string): string | undefined {
  try {
    const text = String(disk.readFileSync(file, 'utf8'));
    const first = text.charCodeAt(0);
    if (first === BYTE_ORDER_MARK) return text.slice(1);
    return first === REPLACEMENT_CHARACTER
      ? (decodeUtf16(Buffer.from(String(disk.readFileSync(file, 'latin1')), 'latin1')) ?? text)
      : text;
  } catch (error) {
    throwUnlessAbsent(error, file);
    return undefined;
  }
}
